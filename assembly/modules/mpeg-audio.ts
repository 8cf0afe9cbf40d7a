import { install } from '../codecs/exports';
import { MpegAudioDecoder } from '../codecs/mpeg-audio/decoder';

export { codecStatus, configure, decode, inputBuffer } from '../codecs/exports';

install(new MpegAudioDecoder());
