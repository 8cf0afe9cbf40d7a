// AssemblyScript: gives the tests the transforms of MPEG audio.
import { SYNTHESIS_WINDOW } from '../../../assembly/codecs/mpeg-audio/tables.generated';

export { resetHybridFilter, transformGranule } from '../../../assembly/codecs/mpeg-audio/layer3/hybrid-filter';
export { resetPolyphase, synthesise } from '../../../assembly/codecs/mpeg-audio/polyphase';
export { subbandsOf } from '../../../assembly/codecs/mpeg-audio/subbands';

export const scratch = memory.data(1 << 13, 16);

export function synthesisWindow(index: i32): f64 {
  return f64(SYNTHESIS_WINDOW[index]) / 65536;
}
