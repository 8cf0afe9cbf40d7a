import { malformedContainer } from '../../model/errors.js';
import { describeDtsSample } from '../codecs/dts-header.js';
import type { ElementaryCodec } from './elementary-track.js';

/** The core and DTS-HD alike: the frames tell which it is. */
export const DTS: ElementaryCodec = {
  createReader: ({ exports }, queue) => exports.dtsReaderCreate(queue),

  describe(sample) {
    const frame = describeDtsSample(sample);
    if (!frame) throw malformedContainer('the DTS frame does not describe its sound');
    return { format: frame.format, frameDurationUs: frame.durationUs };
  },
};
