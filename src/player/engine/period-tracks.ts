import { chooseDecoder, type DecoderFactory, noDecoderError } from '../../decoders/decoder-choice.js';
import { areEqual } from '../../model/equality.js';
import type { TrackType } from '../../model/format.js';
import { FormatSupport, NO_TRACKS, type TrackGroup, type Tracks } from '../../model/tracks.js';
import type { SampleStream } from '../../queue/sample-stream.js';
import type { MediaPeriod } from '../../source/media-period.js';
import { SILENCE_FORMAT } from '../../source/silence/silence-media-period.js';
import type {
  TrackCandidate,
  TrackSelection,
  TrackSelectionParameters,
  TrackSelector,
} from '../../trackselection/track-selector.js';
import { FormatNotingStream } from './format-noting-stream.js';

/** The tracks of one period: which can be played, which are, and their streams. */
export class PeriodTracks {
  tracks: Tracks = NO_TRACKS;
  /** Of the selected tracks. */
  types: readonly TrackType[] = [];
  audioStream: FormatNotingStream | undefined;
  pacingStream: SampleStream | undefined;
  /** What the period loads. `tracks` is ahead of it while an adaptive set is handed over. */
  #applied: Tracks | undefined;
  readonly #period: MediaPeriod;
  readonly #candidates: readonly TrackCandidate[];

  private constructor(period: MediaPeriod, candidates: readonly TrackCandidate[]) {
    this.#period = period;
    this.#candidates = candidates;
  }

  static async of(period: MediaPeriod, decoders: readonly DecoderFactory[]): Promise<PeriodTracks> {
    // Only sound has a renderer, and a selector passes over the types that have none.
    const supportOf = ({ type, formats }: TrackGroup): Promise<FormatSupport[]> =>
      Promise.all(
        formats.map(async (format) =>
          type === 'audio' ? (await chooseDecoder(decoders, format)).support : FormatSupport.UNSUPPORTED_TYPE,
        ),
      );
    const candidates = period.trackGroups.map(async (group) => ({ group, support: await supportOf(group) }));
    return new PeriodTracks(period, await Promise.all(candidates));
  }

  /**
   * Returns whether the streams have changed, so that the period must seek. Throws if sound is wanted and none can be
   * decoded, since playing silence would hide that.
   */
  select(
    selector: TrackSelector,
    parameters: TrackSelectionParameters,
    { hasKnownEnd }: { hasKnownEnd: boolean },
  ): boolean {
    const selections = selector.selectTracks(this.#candidates, parameters);
    const tracks = this.#describe(selections);
    this.tracks = tracks;
    if (areEqual(tracks, this.#applied)) return false;
    const audioIndex = selections.findIndex(({ group }) => group.type === 'audio');
    if (audioIndex < 0 && !parameters.disabledTrackTypes.includes('audio')) this.#throwIfUndecodable();
    // The renderer's own silence is exact at any rate, which resampled silence is not.
    const isSilent = audioIndex < 0 || selections[audioIndex].group.formats[0] === SILENCE_FORMAT;
    const pacing = isSilent && !hasKnownEnd ? this.#pacingSelection() : [];
    const streams = this.#period.selectTracks([...selections, ...pacing]);
    this.#applied = tracks;
    this.types = [...selections, ...pacing].map(({ group }) => group.type);
    this.audioStream = isSilent ? undefined : new FormatNotingStream(streams[audioIndex]);
    this.pacingStream = streams[selections.length];
    return true;
  }

  /** Whether `tracks` shows a selection that `select` has yet to apply. */
  get isOutdated(): boolean {
    return !areEqual(this.tracks, this.#applied);
  }

  /** If the new selection is of the same groups, shows it without touching the streams, and returns `true`. */
  announce(selector: TrackSelector, parameters: TrackSelectionParameters): boolean {
    const tracks = this.#describe(selector.selectTracks(this.#candidates, parameters));
    // Tracks of one group that differ in language are no adaptive set.
    const contentOf = ({ groups }: Tracks): unknown =>
      groups.map(({ formats, selected }) => selected.includes(true) && [formats[selected.indexOf(true)].language]);
    if (!areEqual(contentOf(tracks), contentOf(this.#applied ?? NO_TRACKS))) return false;
    this.tracks = tracks;
    return true;
  }

  #describe(selections: readonly TrackSelection[]): Tracks {
    const groups = this.#candidates.map(({ group, support }) => {
      const { trackIndices = [] } = selections.find((selection) => selection.group === group) ?? {};
      return { ...group, support, selected: group.formats.map((_, index) => trackIndices.includes(index)) };
    });
    return { groups };
  }

  #throwIfUndecodable(): void {
    const audio = this.#candidates.filter(({ group }) => group.type === 'audio');
    if (!audio.length || audio.some(({ support }) => support.includes(FormatSupport.HANDLED))) return;
    throw noDecoderError(audio[0].group.formats[0], audio[0].support[0]);
  }

  #pacingSelection(): TrackSelection[] {
    const dense = this.#candidates.find(({ group }) => group.type === 'audio' || group.type === 'video');
    return dense ? [{ group: dense.group, trackIndices: [0] }] : [];
  }
}
