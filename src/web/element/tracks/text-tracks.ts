import { type Format, RoleFlag } from '../../../model/format.js';
import type { Chapter } from '../../../model/media-metadata.js';
import { US_PER_SECOND } from '../../../model/time.js';
import type { TrackChoice } from './track-choices.js';
import type { TrackToggle } from './track-switch.js';

type Description = Pick<PlayerTextTrack, 'id' | 'kind' | 'label' | 'language'>;

/** Shaped like `TextTrack`. One track of subtitles or captions is on at a time. */
export class PlayerTextTrack extends EventTarget {
  readonly id: string;
  readonly kind: TextTrackKind;
  readonly label: string;
  readonly language: string;
  /** All the chapters. Subtitles are read as they play, so theirs are not listed. */
  readonly cues: readonly VTTCue[];
  readonly #toggle: TrackToggle;
  readonly #onHiddenChanged: () => void;
  #isHidden = false;
  #activeCues: readonly VTTCue[] = [];

  /** @internal */
  constructor(description: Description, toggle: TrackToggle, onHiddenChanged: () => void, cues: VTTCue[] = []) {
    super();
    ({ id: this.id, kind: this.kind, label: this.label, language: this.language } = description);
    this.cues = cues;
    this.#toggle = toggle;
    this.#onHiddenChanged = onHiddenChanged;
  }

  get mode(): TextTrackMode {
    if (!this.#toggle.isOn()) return 'disabled';
    return this.#isHidden ? 'hidden' : 'showing';
  }
  set mode(mode: TextTrackMode) {
    if (mode === this.mode || !['disabled', 'hidden', 'showing'].includes(mode)) return;
    this.#isHidden = mode === 'hidden';
    this.#toggle.set(mode !== 'disabled');
    this.#onHiddenChanged();
  }

  /** The subtitles of this moment, without styles. Their end is not known until `cuechange` comes again. */
  get activeCues(): readonly VTTCue[] | null {
    return this.#toggle.isOn() ? this.#activeCues : null;
  }

  /** @internal */
  setActiveCues(cues: readonly VTTCue[]): void {
    this.#activeCues = cues;
    setTimeout(() => this.dispatchEvent(new Event('cuechange')));
  }
}

export function describeText(id: string, { label, format }: TrackChoice): Description {
  return { id, kind: isCaptions(format) ? 'captions' : 'subtitles', label, language: format.language ?? '' };
}

/** Chapters count from the start of the media, and the element's times from that of the clip. */
export function chaptersTrackOf(
  chapters: readonly Chapter[],
  clipStartUs: number,
  durationUs: number,
): PlayerTextTrack {
  const toSeconds = (timeUs: number): number => Math.min(Math.max(0, timeUs - clipStartUs), durationUs) / US_PER_SECOND;
  const cues = chapters.flatMap(({ startUs, endUs, title = '' }, index) => {
    const [start, end] = [startUs, endUs ?? chapters[index + 1]?.startUs ?? Infinity].map(toSeconds);
    return start < end ? new VTTCue(start, end, toCueText(title)) : [];
  });
  let isOn = true;
  const toggle: TrackToggle = { isOn: () => isOn, set: (value) => (isOn = value) };
  const track = new PlayerTextTrack(
    { id: 'chapters', kind: 'chapters', label: '', language: '' },
    toggle,
    () => {},
    cues,
  );
  track.mode = 'hidden';
  return track;
}

/** A `VTTCue`'s text is markup, and text from media is not. */
export function toCueText(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
}

function isCaptions({ roleFlags = 0, accessibilityChannel }: Format): boolean {
  return (
    accessibilityChannel !== undefined || (roleFlags & (RoleFlag.CAPTION | RoleFlag.DESCRIBES_MUSIC_AND_SOUND)) !== 0
  );
}
