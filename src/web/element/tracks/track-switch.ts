import type { Player } from '../../../player/player.js';
import { choicesOf, overrideTracks, type TrackChoice } from './track-choices.js';
import { TrackList } from './track-list.js';

/** A track's link to its switch. */
export interface TrackToggle {
  isOn(): boolean;
  set(isOn: boolean): void;
}

type CreateTrack<Track> = (id: string, choice: TrackChoice, toggle: TrackToggle) => Track;

/** The tracks of one type, of which at most one is on. A choice in the list goes to the player, and the other way. */
export class TrackSwitch<Track extends { readonly id: string }> {
  readonly list = new TrackList<Track>();
  readonly #type: 'audio' | 'text';
  readonly #create: CreateTrack<Track>;
  #player: Player | undefined;
  #entries = new Map<string, { track: Track; choice: TrackChoice }>();
  #keyOn: string | undefined;
  #isSendDue = false;

  constructor(type: 'audio' | 'text', create: CreateTrack<Track>) {
    this.#type = type;
    this.#create = create;
  }

  get trackOn(): Track | undefined {
    return this.#entries.get(this.#keyOn ?? '')?.track;
  }

  /** `extras` are listed too, but are no tracks of the player's. */
  follow(player: Player | undefined, extras: readonly Track[] = []): void {
    const choices = choicesOf(player, this.#type);
    this.#player = player;
    this.#entries = new Map(
      choices.map((choice, index) => {
        const track =
          this.#entries.get(choice.key)?.track ?? this.#create(String(index + 1), choice, this.#toggleOf(choice));
        return [choice.key, { track, choice }];
      }),
    );
    this.list.replace([...Array.from(this.#entries.values(), ({ track }) => track), ...extras]);
    if (!this.#isSendDue) this.#turnOn(choices.find(({ isSelected }) => isSelected)?.key);
  }

  #toggleOf({ key }: TrackChoice): TrackToggle {
    return {
      isOn: () => this.#keyOn === key,
      set: (isOn) => {
        if (isOn === (this.#keyOn === key) || !this.#entries.has(key)) return;
        this.#turnOn(isOn ? key : undefined);
        // Menus turn one track off and then another on, which is to be one change.
        if (!this.#isSendDue) queueMicrotask(() => this.#send());
        this.#isSendDue = true;
      },
    };
  }

  #turnOn(key: string | undefined): void {
    if (key !== this.#keyOn) this.list.announceChange();
    this.#keyOn = key;
  }

  #send(): void {
    this.#isSendDue = false;
    if (this.#player) overrideTracks(this.#player, this.#type, this.#entries.get(this.#keyOn ?? '')?.choice ?? 'off');
  }
}
