import { chooseDecoder, type DecoderFactory, noDecoderError } from '../../decoders/decoder-choice.js';
import { areEqual } from '../../model/equality.js';
import type { PlaybackError } from '../../model/errors.js';
import { type Format, isDense, type TrackType } from '../../model/format.js';
import { FormatSupport, NO_TRACKS, type TrackGroup, type Tracks } from '../../model/tracks.js';
import type { SampleStream } from '../../queue/sample-stream.js';
import { ReadAheadStream } from '../../renderers/read-ahead-stream.js';
import type { TimedRenderer, TimedSupport } from '../../renderers/timed-renderer.js';
import type { MediaPeriod } from '../../source/media-period.js';
import type {
  TrackCandidate,
  TrackSelection,
  TrackSelectionParameters,
  TrackSelector,
} from '../../trackselection/track-selector.js';
import { FormatNotingStream } from './format-noting-stream.js';

interface RatedGroup {
  readonly group: TrackGroup;
  readonly renderer: TimedRenderer | undefined;
  readonly ratings: readonly TimedSupport[];
}

/** The tracks of one period: which can be played, which are, and their streams. */
export class PeriodTracks {
  tracks: Tracks = NO_TRACKS;
  /** Of the selected tracks. */
  types: readonly TrackType[] = [];
  audioStream: FormatNotingStream | undefined;
  pacingStream: ReadAheadStream | undefined;
  /** A new map after each `restart`. */
  timedStreams: ReadonlyMap<TrackType, ReadAheadStream> = new Map();
  /** What the period loads. `tracks` is ahead of it while an adaptive set is handed over. */
  #applied: Tracks | undefined;
  readonly #period: MediaPeriod;
  readonly #groups: RatedGroup[];
  /** The selected streams of the renderers that follow the audio clock. */
  #timed: (readonly [TrackType, SampleStream])[] = [];
  /** A stream that is selected only to tell how long the period lasts. */
  #unrendered: SampleStream | undefined;
  #refusals: PlaybackError[] = [];

  private constructor(period: MediaPeriod, groups: RatedGroup[]) {
    this.#period = period;
    this.#groups = groups;
  }

  static async of(
    period: MediaPeriod,
    decoders: readonly DecoderFactory[],
    renderers: readonly TimedRenderer[],
  ): Promise<PeriodTracks> {
    const groups = period.trackGroups.map(async (group): Promise<RatedGroup> => {
      const renderer = renderers.find(({ trackType }) => trackType === group.type);
      const rate = async (format: Format): Promise<TimedSupport> => {
        if (group.type !== 'audio') return renderer?.supports(format) ?? { support: FormatSupport.UNSUPPORTED_TYPE };
        const { factory, support, refusal } = await chooseDecoder(decoders, format);
        return { support, refusal: factory ? undefined : noDecoderError(format, support, refusal) };
      };
      return { group, renderer, ratings: await Promise.all(group.formats.map(rate)) };
    });
    return new PeriodTracks(period, await Promise.all(groups));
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
    this.#adoptAddedSubtitles();
    const selections = selector.selectTracks(this.#candidates, parameters);
    const tracks = this.#describe(selections);
    this.tracks = tracks;
    if (areEqual(tracks, this.#applied)) return false;
    const audioIndex = selections.findIndex(({ group }) => group.type === 'audio');
    if (audioIndex < 0 && !parameters.disabledTrackTypes.includes('audio')) this.#throwIfUndecodable();
    // The renderer's own silence is exact at any rate, which resampled silence is not.
    const isSilent = audioIndex < 0 || selections[audioIndex].group.formats[0].isSilence;
    const hasPictures = selections.some(({ group }) => group.type === 'video');
    const pacing = isSilent && !hasKnownEnd && !hasPictures ? this.#pacingSelection() : [];
    const streams = this.#period.selectTracks([...selections, ...pacing]);
    this.#applied = tracks;
    this.types = [...selections, ...pacing].map(({ group }) => group.type);
    this.audioStream = isSilent ? undefined : new FormatNotingStream(streams[audioIndex]);
    this.#timed = selections.flatMap(({ group }, index) =>
      group.type === 'audio' ? [] : [[group.type, streams[index]] as const],
    );
    this.#unrendered = streams[selections.length];
    this.#refusals = this.#findRefusals(parameters);
    return true;
  }

  /** Comes with each seek of the period. */
  restart(): void {
    this.audioStream?.forget();
    this.timedStreams = new Map(
      this.#timed.map(([type, stream]) => [type, new ReadAheadStream(stream, { hasReader: true })]),
    );
    this.pacingStream = this.#unrendered
      ? new ReadAheadStream(this.#unrendered, { hasReader: false })
      : this.timedStreams.get('video');
  }

  /** Why types that are wanted have no track that can be played. Each is given once. */
  takeRefusals(): PlaybackError[] {
    return this.#refusals.splice(0);
  }

  /** Whether `tracks` shows a selection that `select` has yet to apply. */
  get isOutdated(): boolean {
    return !areEqual(this.tracks, this.#applied);
  }

  /** If the new selection is of the same groups, shows it without touching the streams, and returns `true`. */
  announce(selector: TrackSelector, parameters: TrackSelectionParameters): boolean {
    this.#adoptAddedSubtitles();
    const tracks = this.#describe(selector.selectTracks(this.#candidates, parameters));
    // Tracks of one group that differ in language are no adaptive set.
    const contentOf = ({ groups }: Tracks): unknown =>
      groups.map(({ formats, selected }) => selected.includes(true) && [formats[selected.indexOf(true)].language]);
    if (!areEqual(contentOf(tracks), contentOf(this.#applied ?? NO_TRACKS))) return false;
    this.tracks = tracks;
    return true;
  }

  /** A selector passes over the types that have no renderer. */
  get #candidates(): TrackCandidate[] {
    return this.#groups.map(({ group, renderer, ratings }) => ({
      group,
      support: ratings.map(({ support }) => (renderer?.isEnabled === false ? FormatSupport.UNSUPPORTED_TYPE : support)),
    }));
  }

  /** Only subtitle files join a period late, and their format is not known until they are read. */
  #adoptAddedSubtitles(): void {
    for (const group of this.#period.trackGroups) {
      if (!group.formats[0].isSideLoaded || this.#groups.some((known) => known.group.id === group.id)) continue;
      this.#groups.push({ group, renderer: undefined, ratings: [{ support: FormatSupport.HANDLED }] });
    }
  }

  #findRefusals({ disabledTrackTypes }: TrackSelectionParameters): PlaybackError[] {
    const wanted = this.#groups.filter(
      ({ group, renderer }) => renderer?.isEnabled && !disabledTrackTypes.includes(group.type),
    );
    return [...new Set(wanted.map(({ group }) => group.type))].flatMap((type) => {
      const ratings = wanted.flatMap(({ group, ratings }) => (group.type === type ? ratings : []));
      return ratings.some(({ support }) => support === FormatSupport.HANDLED) ? [] : (ratings.at(0)?.refusal ?? []);
    });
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
    const [{ group, support }] = audio;
    const rated = this.#groups.find((other) => other.group === group);
    throw rated?.ratings[0].refusal ?? noDecoderError(group.formats[0], support[0]);
  }

  #pacingSelection(): TrackSelection[] {
    const dense = this.#candidates.find(({ group }) => isDense(group.type));
    return dense ? [{ group: dense.group, trackIndices: [0] }] : [];
  }
}
