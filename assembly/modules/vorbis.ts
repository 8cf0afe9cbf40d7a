import { install } from '../codecs/exports';
import { VorbisDecoder } from '../codecs/vorbis/decoder';

export { codecStatus, configure, decode, inputBuffer } from '../codecs/exports';

install(new VorbisDecoder());
