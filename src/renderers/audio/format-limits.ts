import type { AudioFormat } from '../../model/audio.js';
import { overLimit, tooMany } from '../../model/limits.js';

const MIN_SAMPLE_RATE = 1000;
const MAX_SAMPLE_RATE = 768_000;
const MAX_CHANNEL_COUNT = 32;

/** Why sound in this format can be neither converted nor put out, if that is so. */
function findFormatFault({ sampleRate, channelCount }: AudioFormat): string | undefined {
  if (!(sampleRate >= MIN_SAMPLE_RATE && sampleRate <= MAX_SAMPLE_RATE)) {
    return `sampleRate must be from ${MIN_SAMPLE_RATE} to ${MAX_SAMPLE_RATE} Hz, got ${sampleRate}`;
  }
  if (!(Number.isInteger(channelCount) && channelCount >= 1 && channelCount <= MAX_CHANNEL_COUNT)) {
    return `channelCount must be a whole number from 1 to ${MAX_CHANNEL_COUNT}, got ${channelCount}`;
  }
  return undefined;
}

/** The same, in the words for media. */
export function findSoundFault(format: AudioFormat): string | undefined {
  if (format.sampleRate > MAX_SAMPLE_RATE) return overLimit('the sample rate', `${MAX_SAMPLE_RATE} Hz`);
  return format.channelCount > MAX_CHANNEL_COUNT ? tooMany('channels', MAX_CHANNEL_COUNT) : findFormatFault(format);
}

/** For an output's options. */
export function checkOutputFormat(format: AudioFormat): void {
  const fault = findFormatFault(format);
  if (fault) throw new RangeError(fault);
}
