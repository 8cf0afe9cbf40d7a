import type { Format } from '../../../model/format.js';
import type { Box } from '../box.js';

/** What one sample entry says of the samples that name it. */
export interface SampleDescription {
  readonly format: Format;
  /** The size of the length before each NAL unit, where those are to become start codes. */
  readonly nalLengthBytes?: number;
  /** Whether every sample can be decoded by itself, whatever its flags say. */
  readonly areAllKeyFrames?: boolean;
  /** How long each sample is when decoded, where the codec fixes that. A table may give the last one less. */
  readonly decodedSampleUs?: number;
  /** For sound whose table may count single frames: so many frames are stored in so many bytes. */
  readonly packet?: { readonly frames: number; readonly sizeBytes: number };
}

/** What all the entries of one kind of track have in common. */
export interface SampleEntry {
  readonly type: string;
  /** The boxes after the fields. */
  readonly boxes: Box;
}

/** A row in a table of entries: the MIME type where that is all, or else a parser. */
export type EntryRule<Entry extends SampleEntry> = string | ((entry: Entry) => SampleDescription);

export function applyRule<Entry extends SampleEntry>(rule: EntryRule<Entry>, entry: Entry): SampleDescription {
  return typeof rule === 'string' ? { format: { sampleMimeType: rule } } : rule(entry);
}

export function toHex(bytes: Iterable<number>): string {
  return Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, '0')).join('');
}
