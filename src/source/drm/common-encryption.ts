// ISO/IEC 23001-7, on the `encryptionData` that docs/streaming/encryption.md lays out.
import { cbc, ctr } from '@noble/ciphers/aes.js';
import { joinBytes } from '../../model/bytes.js';
import { ErrorCode, PlaybackError } from '../../model/errors.js';

const BLOCK_BYTES = 16;
const Offset = { KEY_ID: 0, IV: 16, IV_SIZE: 32, CRYPT_BLOCKS: 33, SKIP_BLOCKS: 34, SUBSAMPLES: 36 } as const;
const SUBSAMPLE_BYTES = 8;

type Decrypt = (data: Uint8Array, encryptionData: Uint8Array, key: Uint8Array) => void;

/** Each decrypts `data` in place. */
export const SCHEMES: Readonly<Partial<Record<string, Decrypt>>> = {
  // Clause 10.1: the key stream runs on from one subsample to the next.
  cenc(data, encryptionData, key) {
    transform(protectedParts(data, encryptionData), (joined) => ctr(key, ivOf(encryptionData)).decrypt(joined));
  },
  // Clause 10.4: each subsample starts a chain, which passes over the clear blocks of the pattern.
  cbcs(data, encryptionData, key) {
    for (const part of protectedParts(data, encryptionData)) {
      const cipher = cbc(key, ivOf(encryptionData), { disablePadding: true });
      transform(patternParts(part, encryptionData), (joined) => cipher.decrypt(joined));
    }
  },
};

export function keyIdOf(encryptionData: Uint8Array): string {
  return Array.from(encryptionData.subarray(Offset.KEY_ID, Offset.IV), (byte) =>
    byte.toString(16).padStart(2, '0'),
  ).join('');
}

/** Why no key can decrypt the sample, if that is so. */
export function findContentFault(encryptionData: Uint8Array): PlaybackError | undefined {
  if (encryptionData[Offset.IV_SIZE]) return undefined;
  return new PlaybackError(ErrorCode.DRM_CONTENT_ERROR, 'an encrypted sample has no initialisation vector');
}

function ivOf(encryptionData: Uint8Array): Uint8Array {
  return encryptionData.slice(Offset.IV, Offset.IV + BLOCK_BYTES);
}

function protectedParts(data: Uint8Array, encryptionData: Uint8Array): Uint8Array[] {
  const view = new DataView(encryptionData.buffer, encryptionData.byteOffset, encryptionData.length);
  const parts = [];
  for (let at = Offset.SUBSAMPLES, end = 0; at + SUBSAMPLE_BYTES <= encryptionData.length; at += SUBSAMPLE_BYTES) {
    const start = end + view.getUint32(at);
    end = start + view.getUint32(at + 4);
    parts.push(data.subarray(start, end));
  }
  return parts;
}

/** The encrypted blocks of a subsample. A last block that is not whole is clear. */
function patternParts(part: Uint8Array, encryptionData: Uint8Array): Uint8Array[] {
  const whole = part.subarray(0, part.length - (part.length % BLOCK_BYTES));
  const cryptBytes = BLOCK_BYTES * encryptionData[Offset.CRYPT_BLOCKS];
  const skipBytes = BLOCK_BYTES * encryptionData[Offset.SKIP_BLOCKS];
  if (!cryptBytes || !skipBytes) return [whole];
  const parts = [];
  for (let at = 0; at < whole.length; at += cryptBytes + skipBytes) parts.push(whole.subarray(at, at + cryptBytes));
  return parts;
}

/** Applies `change` to the parts as one run of bytes. */
function transform(parts: readonly Uint8Array[], change: (joined: Uint8Array) => Uint8Array): void {
  const joined = joinBytes(parts);
  if (!joined.length) return;
  const changed = change(joined);
  let end = 0;
  for (const part of parts) part.set(changed.subarray(end, (end += part.length)));
}
