import { joinBytes } from '../../../model/bytes.js';
import { AES_BLOCK_BYTES, type BlockDecrypter } from './aes-128.js';

type CbcCall = (algorithm: { name: string; iv: Uint8Array }, key: unknown, data: Uint8Array) => Promise<ArrayBuffer>;

interface WebCrypto {
  importKey(format: 'raw', key: Uint8Array, name: string, isExtractable: boolean, uses: string[]): Promise<unknown>;
  readonly encrypt: CbcCall;
  readonly decrypt: CbcCall;
}

export async function createDecrypter(keyBytes: Uint8Array): Promise<BlockDecrypter> {
  const subtle = (globalThis as { crypto?: { subtle?: unknown } }).crypto?.subtle as WebCrypto | undefined;
  if (!subtle) {
    const { cbc } = await import('@noble/ciphers/aes.js');
    return (iv, blocks) => cbc(keyBytes, iv, { disablePadding: true }).decrypt(blocks);
  }
  const name = 'AES-CBC';
  const key = await subtle.importKey('raw', keyBytes, name, false, ['encrypt', 'decrypt']);
  return async (iv, blocks) => {
    // WebCrypto insists on padding, so a block of nothing else is chained on.
    const padding = await subtle.encrypt({ name, iv: blocks.slice(-AES_BLOCK_BYTES) }, key, new Uint8Array(0));
    return new Uint8Array(await subtle.decrypt({ name, iv }, key, joinBytes([blocks, new Uint8Array(padding)])));
  };
}
