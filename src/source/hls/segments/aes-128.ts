// RFC 8216 section 4.3.2.4: whole segments in AES-128 CBC, padded as in PKCS #7.
import type { DataSource, DataSpec, ResourceInfo } from '../../../datasource/data-source.js';
import { PermanentError } from '../../../datasource/errors.js';
import { joinBytes } from '../../../model/bytes.js';
import { ErrorCode, malformedContainer } from '../../../model/errors.js';

export const AES_BLOCK_BYTES = 16;

/** Decrypts whole blocks, and leaves any padding on. */
export type BlockDecrypter = (iv: Uint8Array, blocks: Uint8Array) => Uint8Array | Promise<Uint8Array>;

/** Decrypts a segment as it arrives, while its key is loaded beside it. It is opened once. */
export class Aes128DataSource implements DataSource {
  readonly #source: DataSource;
  readonly #loadKey: () => Promise<BlockDecrypter>;
  #decrypt: BlockDecrypter | undefined;
  #iv: Uint8Array;
  /** What may be the last block, which holds the padding, and any part of the next. */
  #held: Uint8Array = new Uint8Array(0);

  constructor(source: DataSource, loadKey: () => Promise<BlockDecrypter>, iv: Uint8Array) {
    this.#source = source;
    this.#loadKey = loadKey;
    this.#iv = iv;
  }

  async open(spec: DataSpec): Promise<ResourceInfo> {
    const [info, decrypt] = await Promise.all([this.#source.open(spec), this.#loadKey()]);
    this.#decrypt = decrypt;
    return { ...info, sizeBytes: undefined };
  }

  async read(): Promise<Uint8Array | undefined> {
    for (let piece = await this.#source.read(); piece; piece = await this.#source.read()) {
      this.#held = joinBytes([this.#held, piece]);
      const blockCount = Math.ceil(this.#held.length / AES_BLOCK_BYTES) - 1;
      if (blockCount > 0) return this.#take(blockCount * AES_BLOCK_BYTES);
    }
    if (!this.#held.length) return undefined;
    if (this.#held.length < AES_BLOCK_BYTES) throw malformedContainer('an encrypted segment is cut short');
    const last = await this.#take(AES_BLOCK_BYTES);
    const paddingBytes = last[AES_BLOCK_BYTES - 1];
    if (paddingBytes < 1 || paddingBytes > AES_BLOCK_BYTES || last.at(-paddingBytes) !== paddingBytes) {
      throw new PermanentError(ErrorCode.DRM_CONTENT_ERROR, 'a segment does not decrypt with its key');
    }
    return paddingBytes < AES_BLOCK_BYTES ? last.subarray(0, -paddingBytes) : undefined;
  }

  close(): void {
    this.#source.close();
  }

  async #take(sizeBytes: number): Promise<Uint8Array> {
    if (!this.#decrypt) throw new Error('the source is not open');
    const [iv, blocks] = [this.#iv, this.#held.subarray(0, sizeBytes)];
    this.#iv = blocks.slice(-AES_BLOCK_BYTES);
    this.#held = this.#held.slice(sizeBytes);
    return this.#decrypt(iv, blocks);
  }
}
