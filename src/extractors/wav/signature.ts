import type { Signature } from '../edges/leading-junk.js';
import { hasText } from '../signature.js';

const isWave = (bytes: Uint8Array, offset: number): boolean => hasText(bytes, offset + 8, 'WAVE');

export const WAV_SIGNATURE: Signature = {
  sizeBytes: 12,
  isAt: (bytes) => ['RIFF', 'RIFX', 'RF64', 'BW64'].some((id) => hasText(bytes, 0, id)) && isWave(bytes, 0),
  firstLetters: 'RIFF',
  isAfterJunkAt: isWave,
};
