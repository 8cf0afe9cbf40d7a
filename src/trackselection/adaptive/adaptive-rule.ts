import type { Format } from '../../model/format.js';
import type { LoadingState, SelectionState } from './exo-track-selection.js';

/** What a rule knows besides the state of the stream. */
export interface Conditions {
  /** Those that are not excluded, from the highest bitrate to the lowest. */
  readonly formats: readonly Format[];
  readonly speed: number;
  /** The meter's estimates. */
  readonly networkBitrate: number;
  readonly timeToFirstByteUs: number | undefined;
}

export interface AdaptiveRule {
  /** `current` is the format that playing on would keep. There is none at the start, or if it is excluded. */
  select(state: SelectionState, conditions: Conditions, current: Format | undefined): Format;
  shouldCancel?(state: LoadingState, conditions: Conditions): boolean;
}

/** The share of the network that can be counted on without a buffer, as in ExoPlayer. */
export const SAFE_SHARE = 0.7;

export function bitrateOfFormat({ bitrate = 0 }: Format): number {
  return bitrate;
}

/** The best format that fits, or else the lowest. */
export function bestFormat(formats: readonly Format[], fits: (format: Format) => boolean): Format {
  return formats.find(fits) ?? formats[formats.length - 1];
}

/** The best format within the safe share of the network. */
export function safeFormat({ formats, networkBitrate, speed }: Conditions): Format {
  return bestFormat(formats, (format) => bitrateOfFormat(format) * speed <= SAFE_SHARE * networkBitrate);
}
