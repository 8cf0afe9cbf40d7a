import type { Format } from './format.js';

/** Bits of a sample's `flags`, with Media3's values. */
export const SampleFlag = { KEY_FRAME: 1, ENCRYPTED: 1 << 30 } as const;

/** One access unit. The object and its bytes are borrowed until the next read. */
export interface Sample {
  /** The presentation time. */
  timeUs: number;
  flags: number;
  format: Format;
  data: Uint8Array;
  /** Decoded frames at the start of this sample that are not heard, beyond the format's encoder delay. */
  trimStartFrames: number;
  /** Decoded frames at the end of this sample that are not heard, as in Ogg's last page. */
  trimEndFrames: number;
  /** The initialisation vector and subsample sizes, where the sample is encrypted. */
  encryptionData: Uint8Array | undefined;
}

/** What an extractor gives. The bytes are copied. */
export interface SampleToWrite {
  readonly timeUs: number;
  readonly flags: number;
  readonly data: Uint8Array;
  readonly trimStartFrames?: number;
  readonly trimEndFrames?: number;
  readonly encryptionData?: Uint8Array;
}

const shiftedFormats = new WeakMap<Format, Format>();

/** Moves a sample in time, and with it the times that it holds. */
export function shiftSample(sample: Sample, shiftUs: number): void {
  const { format } = sample;
  sample.timeUs += shiftUs;
  if (format.subsampleOffsetUs === undefined || shiftUs === 0) return;
  const subsampleOffsetUs = format.subsampleOffsetUs + shiftUs;
  const known = shiftedFormats.get(format);
  sample.format = known?.subsampleOffsetUs === subsampleOffsetUs ? known : { ...format, subsampleOffsetUs };
  shiftedFormats.set(format, sample.format);
}

/** A sample as the container has it. The object and its bytes are borrowed for the call. */
export interface MediaSample {
  readonly trackIndex: number;
  readonly timeUs: number;
  readonly flags: number;
  readonly isKeyFrame: boolean;
  readonly format: Format;
  readonly data: Uint8Array;
  /** The key id, initialisation vector, pattern and subsamples, where the sample is encrypted. */
  readonly encryptionData: Uint8Array | undefined;
}
