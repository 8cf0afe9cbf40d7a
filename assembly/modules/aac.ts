import { install } from '../codecs/exports';
import { AacDecoder } from '../codecs/aac/decoder';

export { codecStatus, configure, decode, inputBuffer } from '../codecs/exports';

install(new AacDecoder());
