// Where every layer leaves a frame for the polyphase filter: for each channel and subband, a row of floats in time.
import { MAX_CHANNELS } from './header';

export const SUBBAND_COUNT = 32;
/** A slot is one sample of each subband, and becomes 32 frames of sound. */
export const MAX_SLOTS = 36;
export const SUBBAND_BYTES = 4 * MAX_SLOTS;
export const CHANNEL_BYTES = SUBBAND_COUNT * SUBBAND_BYTES;

const subbands = memory.data(MAX_CHANNELS * CHANNEL_BYTES, 64);

export function subbandsOf(channel: i32): usize {
  return subbands + channel * CHANNEL_BYTES;
}
