import type { DataSpec } from '../../../datasource/data-source.js';
import { PermanentError } from '../../../datasource/errors.js';
import { ErrorCode } from '../../../model/errors.js';
import type { ChunkData } from '../../chunk/chunk-source.js';
import { loadResource } from '../../manifest/manifest-loader.js';
import { resolveUri } from '../../manifest/resolve-uri.js';
import type { HlsLoading } from '../playlist/load-playlist.js';
import type { SegmentData, SegmentKey } from '../playlist/media-playlist.js';
import { AES_BLOCK_BYTES, Aes128DataSource, type BlockDecrypter } from './aes-128.js';

/** A live stream may bring new keys for ever. */
const MAX_KEPT_KEYS = 16;
const MAX_KEY_RESPONSE_BYTES = 64 * 1024;

/** Says how to get at the plain bytes of segments, and keeps their keys. */
export class SegmentAccess {
  readonly #loading: HlsLoading;
  readonly #keys = new Map<string, Promise<BlockDecrypter>>();

  constructor(loading: HlsLoading) {
    this.#loading = loading;
  }

  dataOf(playlistUri: string, segment: SegmentData, mediaSequence: number): ChunkData {
    const spec = this.specOf(playlistUri, segment);
    if (!segment.key) return { spec };
    const keySpec = this.keySpecOf(playlistUri, segment.key);
    const digits = segment.key.iv ?? mediaSequence.toString(16).padStart(2 * AES_BLOCK_BYTES, '0');
    const iv = Uint8Array.from(digits.match(/../g) ?? [], (pair) => parseInt(pair, 16));
    return { spec, wrap: (source) => new Aes128DataSource(source, () => this.#keyAt(keySpec), iv) };
  }

  specOf(playlistUri: string, { uri, position, lengthBytes }: SegmentData): DataSpec {
    return { uri: resolveUri(playlistUri, uri), position, lengthBytes, headers: this.#loading.headers };
  }

  keySpecOf(playlistUri: string, { method, keyFormat, uri }: SegmentKey): DataSpec {
    if (method === 'AES-128' && keyFormat === 'identity') return this.specOf(playlistUri, { uri, position: 0 });
    const scheme = JSON.stringify(keyFormat === 'identity' ? method : `${method}, ${keyFormat}`);
    const reason = `it is encrypted with ${scheme}, and only AES-128 with a plain key is supported`;
    throw new PermanentError(ErrorCode.DRM_SCHEME_UNSUPPORTED, reason);
  }

  #keyAt(spec: DataSpec): Promise<BlockDecrypter> {
    const key = this.#keys.get(spec.uri) ?? this.#loadKey(spec);
    this.#keys.delete(spec.uri);
    this.#keys.set(spec.uri, key);
    const [oldestUri] = this.#keys.keys();
    if (this.#keys.size > MAX_KEPT_KEYS) this.#keys.delete(oldestUri);
    key.catch(() => this.#keys.delete(spec.uri));
    return key;
  }

  async #loadKey(spec: DataSpec): Promise<BlockDecrypter> {
    const { context, cancellation } = this.#loading;
    const options = { cancellation, dataType: 'key', maxBytes: MAX_KEY_RESPONSE_BYTES } as const;
    const [{ bytes }, { createDecrypter }] = await Promise.all([
      loadResource(context, spec, options),
      import('./create-decrypter.js'),
    ]);
    // An editor ends the file with a line break.
    const isKey =
      bytes.length >= AES_BLOCK_BYTES && /^\s*$/.test(String.fromCharCode(...bytes.subarray(AES_BLOCK_BYTES)));
    if (isKey) return createDecrypter(bytes.slice(0, AES_BLOCK_BYTES));
    const reason = `its key has ${bytes.length} bytes in place of ${AES_BLOCK_BYTES}`;
    throw new PermanentError(ErrorCode.DRM_LICENSE_ACQUISITION_FAILED, reason);
  }
}
