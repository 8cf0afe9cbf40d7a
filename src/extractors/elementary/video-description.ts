import type { Format } from '../../model/format.js';
import { US_PER_SECOND } from '../../model/time.js';
import type { CodecDescription } from './elementary-track.js';

/** For pictures without a time stamp, in a stream that states no rate. */
const FALLBACK_FRAME_RATE = 25;

export function describeVideo(format: Format): CodecDescription {
  return { format, frameDurationUs: US_PER_SECOND / (format.frameRate ?? FALLBACK_FRAME_RATE) };
}
