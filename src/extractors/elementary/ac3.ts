import { framesToUs } from '../../model/time.js';
import { parseAc3SyncFrame } from '../codecs/ac3-config.js';
import type { ElementaryCodec } from './elementary-track.js';

/** E-AC-3 too: each frame tells which it is. */
export const AC3: ElementaryCodec = {
  createReader: ({ exports }, queue) => exports.ac3ReaderCreate(queue),

  describe(header) {
    const { format, frameLength } = parseAc3SyncFrame(header);
    return { format, frameDurationUs: framesToUs(frameLength, format.sampleRate) };
  },
};
