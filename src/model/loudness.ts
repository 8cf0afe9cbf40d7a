import { checkNumber, checkObject } from './arguments.js';
import type { ReplayGain } from './media-metadata.js';

/** Evens out loudness by the ReplayGain and R128 tags of each item. */
export interface LoudnessNormalization {
  /** `'album'` keeps the differences within an album. Either falls back on the other's tag. */
  readonly mode: 'off' | 'track' | 'album';
  /** Added to the gain of tagged items, whose target is otherwise -18 LUFS. Default: 0. */
  readonly preampDb?: number;
}

const MODES = ['off', 'track', 'album'];
const MAX_PREAMP_DB = 24;

export function checkLoudnessNormalization(value: LoudnessNormalization): LoudnessNormalization {
  const { mode, preampDb = 0 } = checkObject('loudnessNormalization', value);
  if (!MODES.includes(mode)) throw new RangeError(`mode must be 'off', 'track' or 'album', got ${String(mode)}`);
  return { mode, preampDb: checkNumber('preampDb', preampDb, -MAX_PREAMP_DB, MAX_PREAMP_DB) };
}

/** The factor for an item. It never takes the peak past full scale, which is assumed where no peak is stated. */
export function loudnessGain({ mode, preampDb = 0 }: LoudnessNormalization, tags: ReplayGain = {}): number {
  const usesAlbum = mode === 'album' ? tags.albumGainDb !== undefined : tags.trackGainDb === undefined;
  const gainDb = usesAlbum ? tags.albumGainDb : tags.trackGainDb;
  if (mode === 'off' || gainDb === undefined || !Number.isFinite(gainDb)) return 1;
  const peak = usesAlbum ? (tags.albumPeak ?? tags.trackPeak) : (tags.trackPeak ?? tags.albumPeak);
  return Math.min(10 ** ((gainDb + preampDb) / 20), peak !== undefined && peak > 0 ? 1 / peak : 1);
}
