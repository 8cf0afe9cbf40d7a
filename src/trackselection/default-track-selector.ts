import { checkArray, checkBoolean, checkObject } from '../model/arguments.js';
import { areEqual } from '../model/equality.js';
import type { TrackType } from '../model/format.js';
import { FormatSupport, type TrackGroup } from '../model/tracks.js';
import { audioRule, type AudioRuleOptions } from './audio-rule.js';
import { compareRanks, languageOf, type Rank, type Rule } from './ranking.js';
import { textRule } from './text-rule.js';
import { changeParameters, DEFAULT_TRACK_SELECTION_PARAMETERS } from './track-selection-parameters.js';
import type { TrackCandidate, TrackSelection, TrackSelectionParameters, TrackSelector } from './track-selector.js';
import { videoRule, type VideoRuleOptions } from './video-rule.js';

export interface DefaultTrackSelectorOptions extends AudioRuleOptions, VideoRuleOptions {
  /** Let sound adapt where there are pictures too. Default: `true`. */
  readonly allowMultipleAdaptiveSelections?: boolean;
}

/** A track, with the adaptive set that would play if it won. */
interface Contender extends TrackSelection {
  readonly rank: Rank;
  readonly language: string | undefined;
  readonly tieBreak: number;
}

const FIRST_TRACK: Rule = () => ({ rank: [] });

/** Chooses by Media3's rules, among the tracks that can be played. See docs/streaming/tracks.md. */
export class DefaultTrackSelector implements TrackSelector {
  readonly #options: DefaultTrackSelectorOptions;

  constructor(options: DefaultTrackSelectorOptions = {}) {
    const { systemLanguages = [], ...flags } = checkObject('options', options);
    for (const [name, value] of Object.entries(flags)) checkBoolean(name, value ?? false);
    if (checkArray('systemLanguages', systemLanguages).some((tag) => typeof tag !== 'string'))
      throw new TypeError('systemLanguages must be strings');
    this.#options = { ...flags, systemLanguages: [...systemLanguages] };
  }

  /** Parameters that are left out have their defaults. */
  selectTracks(
    candidates: readonly TrackCandidate[],
    wishes: Partial<TrackSelectionParameters>,
  ): readonly TrackSelection[] {
    const parameters = changeParameters(DEFAULT_TRACK_SELECTION_PARAMETERS, wishes);
    const options = this.#options;
    const mayAdapt = !parameters.forceLowestBitrate && !parameters.forceHighestSupportedBitrate;
    const select = (type: TrackType, rule: Rule, isAdaptive = mayAdapt): TrackSelection | undefined => {
      const playable = playableOf(type, candidates, parameters);
      const override = overrideAmong(playable, parameters);
      if (override) return override.trackIndices.length ? override : undefined;
      return bestOf(playable.flatMap((candidate) => contendersOf(candidate, rule, isAdaptive)));
    };
    const hasVideo = playableOf('video', candidates, parameters).length > 0;
    const mayAudioAdapt = mayAdapt && (!hasVideo || (options.allowMultipleAdaptiveSelections ?? true));
    const audio = select('audio', audioRule(parameters, options), mayAudioAdapt);
    const language = audio?.group.formats[audio.trackIndices[0]].language;
    return [
      audio,
      select('video', videoRule(parameters, options, language)),
      select('text', textRule(parameters, language)),
      select('metadata', FIRST_TRACK),
    ].filter((selection) => selection !== undefined);
  }
}

function playableOf(
  type: TrackType,
  candidates: readonly TrackCandidate[],
  { disabledTrackTypes }: TrackSelectionParameters,
): TrackCandidate[] {
  if (disabledTrackTypes.includes(type)) return [];
  return candidates.filter(({ group, support }) => group.type === type && support.includes(FormatSupport.HANDLED));
}

/** The last that applies. One that names only tracks that cannot be played does not. */
function overrideAmong(
  candidates: readonly TrackCandidate[],
  { overrides }: TrackSelectionParameters,
): TrackSelection | undefined {
  const applying = overrides.flatMap((override) => {
    const found = candidates.find(({ group }) => isSameGroup(group, override.group));
    const trackIndices = override.trackIndices.filter((index) => found?.support[index] === FormatSupport.HANDLED);
    return found && (trackIndices.length || !override.trackIndices.length)
      ? [{ group: found.group, trackIndices }]
      : [];
  });
  return applying.at(-1);
}

function isSameGroup(a: TrackGroup, b: TrackGroup): boolean {
  return a.id === b.id && a.type === b.type && areEqual(a.formats, b.formats);
}

function contendersOf({ group, support }: TrackCandidate, rule: Rule, isAdaptive: boolean): Contender[] {
  const { formats } = group;
  const tracks = formats.flatMap((format, index) => {
    const verdict = support[index] === FormatSupport.HANDLED ? rule(format, formats) : undefined;
    return verdict ? [{ ...verdict, index, language: languageOf(format.language) }] : [];
  });
  return tracks.map((track) => {
    const { adaptationKey, language, tieBreak = 0 } = track;
    const set =
      isAdaptive && adaptationKey !== undefined
        ? tracks.filter((other) => other.adaptationKey === adaptationKey && other.language === language)
        : [track];
    const rank = [...track.rank, ...(track.quality?.(set.length) ?? [])];
    return { group, trackIndices: set.map(({ index }) => index), rank, language, tieBreak };
  });
}

/** Of equals, the first. */
function bestOf(contenders: readonly Contender[]): TrackSelection | undefined {
  if (!contenders.length) return undefined;
  const { group, trackIndices } = contenders.reduce((best, next) => {
    const lead =
      compareRanks(next.rank, best.rank) || (next.language === best.language ? next.tieBreak - best.tieBreak : 0);
    return lead > 0 ? next : best;
  });
  return { group, trackIndices };
}
