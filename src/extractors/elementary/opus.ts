import { parseOpusHead } from '../codecs/opus-head.js';
import type { ElementaryCodec } from './elementary-track.js';

/** With this bit, a channel_config_code has a stream for each channel. */
const UNCOUPLED = 0x80;
/** By channel count less one: the coupled streams, and then the mapping (RFC 7845 section 5.1.1.2). */
const LAYOUTS = [
  [0, 0],
  [1, 0, 1],
  [1, 0, 2, 1],
  [2, 0, 1, 2, 3],
  [2, 0, 4, 1, 2, 3],
  [2, 0, 4, 1, 2, 3, 5],
  [3, 0, 4, 1, 2, 3, 5, 6],
  [3, 0, 6, 1, 2, 3, 4, 5, 7],
];
/** The one code whose layout is spelled out in the descriptor. */
const EXPLICIT_LAYOUT = 0x81;
const INPUT_RATE_BYTES = [0x80, 0xbb, 0, 0];

/** For the channel_config_code of the Opus descriptor. `undefined` for one that names no standard layout. */
export function opusCodec(channelCode: number): ElementaryCodec | undefined {
  // Zero stands for two unrelated channels.
  const channelCount = channelCode & ~UNCOUPLED || 2;
  if (channelCount > LAYOUTS.length || channelCode === EXPLICIT_LAYOUT) return undefined;
  const layout = channelCode & UNCOUPLED ? [0, ...Array(channelCount).keys()] : LAYOUTS[channelCount - 1];
  const streamCount = channelCount - layout[0];
  const mapping = streamCount === 1 ? [0] : [1, streamCount, ...layout];
  return {
    createReader: ({ exports }, queue) => exports.opusReaderCreate(queue),

    describe([delayHigh, delayLow]) {
      const signature = Array.from('OpusHead', (letter) => letter.charCodeAt(0));
      const fields = [1, channelCount, delayLow, delayHigh, ...INPUT_RATE_BYTES, 0, 0];
      const { format, preSkipFrames } = parseOpusHead(Uint8Array.of(...signature, ...fields, ...mapping));
      return { format: { ...format, encoderDelay: preSkipFrames } };
    },
  };
}
