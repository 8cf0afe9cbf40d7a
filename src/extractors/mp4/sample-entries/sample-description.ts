import type { Format } from '../../../model/format.js';
import type { Box } from '../box.js';
import { parseProtection } from '../protection.js';

/** What one sample entry says of the samples that name it. */
export interface SampleDescription {
  readonly format: Format;
  /** The size of the length before each NAL unit, where those are to become start codes. */
  readonly nalLengthBytes?: number;
  /** Otherwise: a `Framing`, where samples are not passed on as they are stored. */
  readonly framing?: number;
  /** Opus: decoded frames at the start that are not heard. An edit list may skip them instead. */
  readonly preSkipFrames?: number;
  /** As in `Protection`. */
  readonly defaultKey?: Uint8Array;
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

export interface AudioEntry extends SampleEntry {
  readonly channelCount: number;
  readonly sampleRate: number;
  /** The rate as it is stored, which is in 65,536ths for most entries. */
  readonly rateField: number;
  readonly bitsPerValue: number;
  readonly lpcmFlags?: number;
  readonly packet?: SampleDescription['packet'];
}

/** A row in a table of entries: the MIME type where that is all, or else a parser. */
export type EntryRule<Entry extends SampleEntry> = string | ((entry: Entry) => SampleDescription);

/** An encrypted entry is described as the clear one that it stands for. `codecs` is its type, unless its rule knows more. */
export function describeEntry<Entry extends SampleEntry>(
  entry: Entry,
  rules: ReadonlyMap<string, EntryRule<Entry>>,
  unknownMimeType: string,
): SampleDescription {
  const protection = /^(enc[avts]|drm[si])$/.test(entry.type) ? parseProtection(entry.boxes) : undefined;
  const type = protection?.entryType ?? entry.type;
  const rule = rules.get(type) ?? unknownMimeType;
  const description = typeof rule === 'string' ? { format: { sampleMimeType: rule } } : rule({ ...entry, type });
  const format = {
    ...codecsOf(type),
    ...description.format,
    ...(protection && { drmInitData: protection.drmInitData }),
  };
  return { ...description, format, defaultKey: protection?.defaultKey };
}

export function codecsOf(entryType: string): Pick<Format, 'codecs'> {
  if (entryType === '.mp3' || entryType === '.mp2' || entryType === 'ms\0U') return { codecs: 'mp4a.6B' };
  return /^[\w.+-]+ *$/.test(entryType) ? { codecs: entryType.trim() } : {};
}
