import { install } from '../codecs/exports';
import { AacDecoder } from '../codecs/aac/decoder';
import { HeExtension } from '../codecs/aac/sbr/extension';

export { codecStatus, configure, decode, inputBuffer } from '../codecs/exports';

install(new AacDecoder<HeExtension>());
