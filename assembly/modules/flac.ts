import { install } from '../codecs/exports';
import { FlacDecoder } from '../codecs/flac/decoder';

export { codecStatus, configure, decode, inputBuffer } from '../codecs/exports';

install(new FlacDecoder());
