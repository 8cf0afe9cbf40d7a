import { install } from '../codecs/exports';
import { PcmDecoder } from '../codecs/pcm/decoder';

export { codecStatus, configure, decode, inputBuffer } from '../codecs/exports';

install(new PcmDecoder());
