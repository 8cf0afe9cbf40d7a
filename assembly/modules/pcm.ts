import { install } from '../codecs/exports';
import { PcmFamily } from '../codecs/pcm/family';

export { codecStatus, configure, decode, inputBuffer } from '../codecs/exports';

install(new PcmFamily());
