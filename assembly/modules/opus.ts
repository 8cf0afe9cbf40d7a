import { install } from '../codecs/exports';
import { OpusDecoder } from '../codecs/opus/decoder';

export { codecStatus, configure, decode, inputBuffer } from '../codecs/exports';

install(new OpusDecoder());
