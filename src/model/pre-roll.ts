import type { Format } from './format.js';
import { MimeType } from './mime-types.js';
import { framesToUs } from './time.js';

const LOWEST_SAMPLE_RATE = 8000;
/** SBR needs a header, which encoders repeat at least once a second, and then some frames to settle. */
const HE_AAC_PRE_ROLL_US = 1_300_000;
/** AAC at up to this rate may be the core of HE-AAC that is not signalled. */
const HIGHEST_IMPLICIT_CORE_RATE = 24000;
const HE_AAC_CODECS = /^mp4a\.40\.(0?5|29)$/i;

/** Frames that must pass through a fresh decoder before its output is that of an unbroken decode. */
const PRE_ROLL_FRAMES: Readonly<Record<string, number>> = {
  // The block before the target's, whose window overlaps.
  [MimeType.AUDIO_AAC]: 2 * 1024,
  // The memory of the polyphase filter.
  [MimeType.AUDIO_MPEG_L1]: 512,
  [MimeType.AUDIO_MPEG_L2]: 512,
  // The frame before, whose last block overlaps.
  [MimeType.AUDIO_AC3]: 1536,
  // Any packet before the target's, which lasts at most this long.
  [MimeType.AUDIO_VORBIS]: 4096,
  // Its state only converges, by 6 dB in 20 ms. This is four times the least that RFC 7845 section 4.6 asks for.
  [MimeType.AUDIO_OPUS]: 4 * 3840,
};

/** How long before a seek's target decoding must start. */
export function preRollUs({ sampleMimeType, codecs, sampleRate, channelCount }: Format): number {
  const rate = sampleRate || LOWEST_SAMPLE_RATE;
  const mayHaveSbr = rate <= HIGHEST_IMPLICIT_CORE_RATE || HE_AAC_CODECS.test(codecs ?? '');
  if (sampleMimeType === MimeType.AUDIO_AAC && mayHaveSbr) return HE_AAC_PRE_ROLL_US;
  const frames =
    sampleMimeType === MimeType.AUDIO_MPEG ? mp3PreRoll(rate, channelCount === 1) : PRE_ROLL_FRAMES[sampleMimeType];
  return Math.ceil(framesToUs(frames ?? 0, rate));
}

/**
 * Two granules to fill the filters, and before them the MP3 frames that hold a full bit reservoir. Any stream may drop
 * to the lowest bit rate, so they are taken to be of that, and to have checksums.
 */
function mp3PreRoll(sampleRate: number, isMono: boolean): number {
  const { length, bitrate, reservoirBytes, overheadBytes } =
    sampleRate >= 32000
      ? { length: 1152, bitrate: 32000, reservoirBytes: 511, overheadBytes: isMono ? 23 : 38 }
      : { length: 576, bitrate: 8000, reservoirBytes: 255, overheadBytes: isMono ? 15 : 23 };
  // Only 24 kHz stereo with checksums has less than 3. Covering it would cost every seek at that rate six seconds.
  const dataBytes = Math.max(3, Math.floor((length * bitrate) / (8 * sampleRate)) - overheadBytes);
  return 2 * 576 + length * Math.ceil(reservoirBytes / dataBytes);
}
