import type { AudioFormat } from '../../model/audio.js';

const MIN_SAMPLE_RATE = 1000;
const MAX_SAMPLE_RATE = 768_000;
const MAX_CHANNEL_COUNT = 32;

/** Why sound in this format can be neither converted nor put out, if that is so. */
export function findFormatFault({ sampleRate, channelCount }: AudioFormat): string | undefined {
  if (!(sampleRate >= MIN_SAMPLE_RATE && sampleRate <= MAX_SAMPLE_RATE)) {
    return `sampleRate must be from ${MIN_SAMPLE_RATE} to ${MAX_SAMPLE_RATE} Hz, got ${sampleRate}`;
  }
  if (!(Number.isInteger(channelCount) && channelCount >= 1 && channelCount <= MAX_CHANNEL_COUNT)) {
    return `channelCount must be a whole number from 1 to ${MAX_CHANNEL_COUNT}, got ${channelCount}`;
  }
  return undefined;
}

/** For an output's options. */
export function checkOutputFormat(format: AudioFormat): void {
  const fault = findFormatFault(format);
  if (fault) throw new RangeError(fault);
}
