import { install } from '../codecs/exports';
import { Ac3Decoder } from '../codecs/ac3/decoder';

export { codecStatus, configure, decode, inputBuffer } from '../codecs/exports';

install(new Ac3Decoder());
