import { parseAc4Frame } from '../codecs/ac4-config.js';
import type { ElementaryCodec } from './elementary-track.js';

export const AC4: ElementaryCodec = {
  createReader: ({ exports }, queue) => exports.ac4ReaderCreate(queue),

  describe(tableOfContents) {
    const { format, durationUs } = parseAc4Frame(tableOfContents);
    return { format, frameDurationUs: durationUs };
  },
};
