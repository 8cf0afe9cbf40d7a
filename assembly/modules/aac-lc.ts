import { install } from '../codecs/exports';
import { AacDecoder } from '../codecs/aac/decoder';
import { NoExtension } from '../codecs/aac/no-extension';

export { codecStatus, configure, decode, inputBuffer } from '../codecs/exports';

install(new AacDecoder<NoExtension>());
