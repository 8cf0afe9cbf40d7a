import { checkArray, checkBoolean, checkIndex, checkNumber, checkObject } from '../model/arguments.js';
import type { TrackType } from '../model/format.js';
import type { TrackGroup } from '../model/tracks.js';

/** Plays these tracks wherever a period has an equal group. With no indices, it plays nothing of that type there. */
export interface TrackSelectionOverride {
  /** One of `getCurrentTracks().groups`. */
  readonly group: TrackGroup;
  readonly trackIndices: readonly number[];
}

/** What the user wants of the tracks. Lists have the most wanted first, and bit rates are in bits a second. */
export interface TrackSelectionParameters {
  readonly preferredAudioLanguages: readonly string[];
  readonly preferredAudioRoleFlags: number;
  readonly preferredAudioLabels: readonly string[];
  readonly preferredAudioMimeTypes: readonly string[];
  readonly maxAudioChannelCount: number;
  readonly maxAudioBitrate: number;

  readonly preferredVideoLanguages: readonly string[];
  readonly preferredVideoRoleFlags: number;
  readonly preferredVideoLabels: readonly string[];
  readonly preferredVideoMimeTypes: readonly string[];
  readonly maxVideoWidth: number;
  readonly maxVideoHeight: number;
  readonly maxVideoFrameRate: number;
  readonly maxVideoBitrate: number;
  readonly minVideoWidth: number;
  readonly minVideoHeight: number;
  readonly minVideoFrameRate: number;
  readonly minVideoBitrate: number;
  /** Pictures larger than it takes to fill this many pixels count as over the limits. */
  readonly viewportWidth: number;
  readonly viewportHeight: number;
  readonly viewportOrientationMayChange: boolean;

  readonly preferredTextLanguages: readonly string[];
  readonly preferredTextRoleFlags: number;
  readonly preferredTextLabels: readonly string[];
  /** Bits of `SelectionFlag` that text tracks are taken not to have. */
  readonly ignoredTextSelectionFlags: number;
  readonly selectTextByDefault: boolean;
  readonly selectUndeterminedTextLanguage: boolean;

  /** One track in place of an adaptive set. The lowest wins if both are set. */
  readonly forceLowestBitrate: boolean;
  readonly forceHighestSupportedBitrate: boolean;
  readonly overrides: readonly TrackSelectionOverride[];
  readonly disabledTrackTypes: readonly TrackType[];
}

export const DEFAULT_TRACK_SELECTION_PARAMETERS: TrackSelectionParameters = {
  preferredAudioLanguages: [],
  preferredAudioRoleFlags: 0,
  preferredAudioLabels: [],
  preferredAudioMimeTypes: [],
  maxAudioChannelCount: Infinity,
  maxAudioBitrate: Infinity,
  preferredVideoLanguages: [],
  preferredVideoRoleFlags: 0,
  preferredVideoLabels: [],
  preferredVideoMimeTypes: [],
  maxVideoWidth: Infinity,
  maxVideoHeight: Infinity,
  maxVideoFrameRate: Infinity,
  maxVideoBitrate: Infinity,
  minVideoWidth: 0,
  minVideoHeight: 0,
  minVideoFrameRate: 0,
  minVideoBitrate: 0,
  viewportWidth: Infinity,
  viewportHeight: Infinity,
  viewportOrientationMayChange: true,
  preferredTextLanguages: [],
  preferredTextRoleFlags: 0,
  preferredTextLabels: [],
  ignoredTextSelectionFlags: 0,
  selectTextByDefault: false,
  selectUndeterminedTextLanguage: false,
  forceLowestBitrate: false,
  forceHighestSupportedBitrate: false,
  overrides: [],
  disabledTrackTypes: [],
};

const TRACK_TYPES: readonly unknown[] = ['audio', 'video', 'text', 'metadata'] satisfies TrackType[];
const MAX_FLAGS = 2 ** 31 - 1;

/** `parameters` with `changes`, which are checked and copied. One that is `undefined` goes back to its default. */
export function changeParameters(
  parameters: TrackSelectionParameters,
  changes: Partial<TrackSelectionParameters>,
): TrackSelectionParameters {
  const entries = Object.entries(checkObject('parameters', changes));
  const checked = entries.map(([name, value]): [string, unknown] => [name, checkParameter(name, value)]);
  return { ...parameters, ...Object.fromEntries(checked) };
}

function checkParameter(name: string, value: unknown): unknown {
  if (!Object.hasOwn(DEFAULT_TRACK_SELECTION_PARAMETERS, name))
    throw new TypeError(`there is no track selection parameter ${name}`);
  const preset = DEFAULT_TRACK_SELECTION_PARAMETERS[name as keyof TrackSelectionParameters];
  if (value === undefined) return preset;
  if (typeof preset === 'boolean') return checkBoolean(name, value);
  if (name.endsWith('Flags')) return checkIndex(name, value, MAX_FLAGS);
  if (typeof preset === 'number') return checkNumber(name, value, 0, Infinity);
  return Array.from(checkArray(name, value as unknown[]), (element, index) => {
    const path = `${name}[${index}]`;
    if (name === 'overrides') return checkOverride(path, element as TrackSelectionOverride);
    if (name === 'disabledTrackTypes') return checkTrackType(path, element);
    if (typeof element !== 'string') throw new TypeError(`${path} must be a string, got ${typeof element}`);
    if (name.endsWith('Languages') && !/^[a-z]{2,3}([-_][a-z\d]{1,8})*$/i.test(element))
      throw new RangeError(`${path} must be a language tag such as en, deu or pt-BR, got ${element}`);
    return element;
  });
}

function checkTrackType(name: string, value: unknown): TrackType {
  if (TRACK_TYPES.includes(value)) return value as TrackType;
  throw new RangeError(`${name} must be one of ${TRACK_TYPES.join(', ')}, got ${String(value)}`);
}

function checkOverride(name: string, override: TrackSelectionOverride): TrackSelectionOverride {
  const { group, trackIndices } = checkObject(name, override);
  const { id, type, formats } = checkObject(`${name}.group`, group);
  const lastIndex = checkArray(`${name}.group.formats`, formats).length - 1;
  const indices = Array.from(checkArray(`${name}.trackIndices`, trackIndices), (index, i) =>
    checkIndex(`${name}.trackIndices[${i}]`, index, lastIndex),
  );
  return {
    group: { id, type: checkTrackType(`${name}.group.type`, type), formats },
    trackIndices: [...new Set(indices)].sort((a, b) => a - b),
  };
}
