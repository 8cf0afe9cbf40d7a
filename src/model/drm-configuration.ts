import { checkObject } from './arguments.js';

/** How the keys of an encrypted item are found. Ids and keys have 32 hexadecimal digits; an id may have dashes. */
export interface DrmConfiguration {
  /** Default, and the only one that we have: `org.w3.clearkey`. */
  readonly keySystem?: string;
  /** By key id. */
  readonly clearKeys?: Readonly<Record<string, string>>;
  /** Is asked for each key that `clearKeys` lacks, with its id in lower case. */
  readonly requestKey?: (keyId: string) => ClearKey | undefined | Promise<ClearKey | undefined>;
}

/** 32 hexadecimal digits, or 16 bytes. */
export type ClearKey = string | Uint8Array;

const SIXTEEN_BYTES = /^[\da-f]{32}$/i;

export function normalizeKeyId(keyId: string): string {
  return keyId.replaceAll('-', '').toLowerCase();
}

/** `undefined` if it is no key of 16 bytes. */
export function bytesOfKey(key: unknown): Uint8Array | undefined {
  if (key instanceof Uint8Array) return key.length === 16 ? new Uint8Array(key) : undefined;
  if (typeof key !== 'string' || !SIXTEEN_BYTES.test(key)) return undefined;
  return Uint8Array.from({ length: 16 }, (_, i) => Number.parseInt(key.slice(2 * i, 2 * i + 2), 16));
}

export function checkDrmConfiguration(drm: DrmConfiguration): void {
  const { clearKeys = {}, requestKey } = checkObject('drm', drm);
  if (requestKey !== undefined && typeof requestKey !== 'function')
    throw new TypeError('drm.requestKey must be a function');
  for (const [keyId, key] of Object.entries(checkObject('drm.clearKeys', clearKeys))) {
    // The message leaves out the key, which is a secret.
    if (!SIXTEEN_BYTES.test(normalizeKeyId(keyId)) || !bytesOfKey(key)) {
      throw new RangeError(`drm.clearKeys must have ids and keys of 32 hexadecimal digits, but ${keyId} has not`);
    }
  }
}
