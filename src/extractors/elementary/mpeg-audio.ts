import { malformedContainer } from '../../model/errors.js';
import { framesToUs } from '../../model/time.js';
import { parseMpegAudioHeader } from '../codecs/mpeg-audio-header.js';
import type { ElementaryCodec } from './elementary-track.js';

export const MPEG_AUDIO: ElementaryCodec = {
  createReader: ({ exports }, queue) => exports.mpegAudioReaderCreate(queue),

  describe(config) {
    const header = parseMpegAudioHeader(config);
    if (!header) throw malformedContainer('the MPEG audio header is not valid');
    return { format: header.format, frameDurationUs: framesToUs(header.frameLength, header.format.sampleRate) };
  },
};
