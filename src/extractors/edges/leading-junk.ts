// What comes before a container's start: the rest of a tag whose size is too small, or the head of an HTTP response.
import type { ExtractorInput } from '../extractor.js';
import { peekAtMost } from '../input/peek-at-most.js';
import { hasText, indexOfText } from '../signature.js';

/** How much junk is looked through. A live stream in another format waits for these bytes before it plays. */
export const MAX_JUNK_BYTES = { local: 128 * 1024, remote: 32 * 1024, sequential: 8 * 1024 };
const EARLY_STREAM_JUNK_BYTES = 2 * 1024;
/** How files start that may hold other media among their contents. */
// prettier-ignore
const CONTAINER_SIGNATURES = [
  'RIFF', 'FORM', 'FLV\x01', 'FWS', '.RMF', 'OggS', 'fLaC', 'caff', '\x1aE\xdf\xa3', '0&\xb2u', '\0\0\x01\xba',
  'PK\x03\x04', 'Rar!', '%PDF', '\x7fELF',
];
const PICTURE_SIGNATURES = ['\x89PNG', 'GIF8', '\xff\xd8\xff'];
const TS_SYNC_BYTE = 0x47;
const TS_SYNC_OFFSETS = [0, 188, 376];

/** How much junk is looked through by the formats that are tried first, so that they hold up no stream that a later one knows at once. */
export function earlyJunkBytes({ access }: ExtractorInput): number {
  return access === 'local' ? MAX_JUNK_BYTES.local : EARLY_STREAM_JUNK_BYTES;
}

/** Whether the bytes at `position` start a file of a known kind, and so are no junk. */
export function startsKnownFile(bytes: Uint8Array, position: number): boolean {
  if (TS_SYNC_OFFSETS.every((offset) => bytes[offset] === TS_SYNC_BYTE)) return true;
  // After a tag, what starts like a picture is the rest of a cover that the tag's size leaves out.
  const signatures = position ? CONTAINER_SIGNATURES : [...CONTAINER_SIGNATURES, ...PICTURE_SIGNATURES];
  return hasText(bytes, 4, 'ftyp') || signatures.some((text) => hasText(bytes, 0, text));
}

export interface Signature {
  readonly sizeBytes: number;
  /** Whether the container starts here, where it is due. */
  isAt(bytes: Uint8Array): boolean;
  /** What it starts with after junk, where more proof is needed. */
  readonly firstLetters: string;
  isAfterJunkAt(bytes: Uint8Array, offset: number): boolean;
}

/** Moves to the signature and resolves with `true`, if nothing but some junk comes before it. */
export async function passJunk(input: ExtractorInput, signature: Signature): Promise<boolean> {
  const start = await input.peek(signature.sizeBytes);
  return signature.isAt(start) || (!startsKnownFile(start, input.position) && findSignature(input, signature));
}

/** The same where sniffing has ruled out another kind of file. */
export async function findSignature(input: ExtractorInput, signature: Signature): Promise<boolean> {
  if (signature.isAt(await input.peek(signature.sizeBytes))) return true;
  const bytes = await peekAtMost(input, earlyJunkBytes(input));
  for (let at = -1; (at = indexOfText(bytes, signature.firstLetters, at + 1)) >= 0;) {
    if (!signature.isAfterJunkAt(bytes, at)) continue;
    input.seek(input.position + at);
    return true;
  }
  return false;
}
