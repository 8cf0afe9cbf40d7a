import { install } from '../codecs/exports';
import { AlacDecoder } from '../codecs/alac/decoder';

export { codecStatus, configure, decode, inputBuffer } from '../codecs/exports';

install(new AlacDecoder());
