// Exposes the QMF banks of SBR to the test beside it.
import { QmfAnalysis, QmfSynthesis } from '../../../assembly/codecs/aac/sbr/qmf';
import { FRAME_SLOTS, SLOT_BYTES } from '../../../assembly/codecs/aac/sbr/subbands';

export const slotBytes = SLOT_BYTES;
export const slots = memory.data(FRAME_SLOTS * SLOT_BYTES, 16);
export const samples = memory.data(4 * 2048, 16);

export function analyse(): void {
  new QmfAnalysis().run(slots, samples);
}

export function synthesise(isDownsampled: bool): void {
  new QmfSynthesis().run(samples, slots, isDownsampled);
}
