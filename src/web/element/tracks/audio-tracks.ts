import { RoleFlag } from '../../../model/format.js';
import type { TrackChoice } from './track-choices.js';
import type { TrackToggle } from './track-switch.js';

const KINDS = [
  [RoleFlag.DESCRIBES_VIDEO, 'descriptions'],
  [RoleFlag.COMMENTARY, 'commentary'],
  [RoleFlag.DUB, 'translation'],
  [RoleFlag.ALTERNATE, 'alternative'],
] as const;

/** Shaped like HTML's `AudioTrack`. Enabling one disables the others. */
export class PlayerAudioTrack {
  readonly id: string;
  readonly kind: string;
  readonly label: string;
  readonly language: string;
  readonly #toggle: TrackToggle;

  /** @internal */
  constructor(id: string, { label, format: { language = '', roleFlags = 0 } }: TrackChoice, toggle: TrackToggle) {
    this.id = id;
    this.kind = KINDS.find(([flag]) => roleFlags & flag)?.[1] ?? 'main';
    this.label = label;
    this.language = language;
    this.#toggle = toggle;
  }

  get enabled(): boolean {
    return this.#toggle.isOn();
  }
  set enabled(isEnabled: boolean) {
    this.#toggle.set(Boolean(isEnabled));
  }
}
