import type { DataSource, DataSpec } from '../../datasource/data-source.js';
import { closedError } from '../../datasource/errors.js';
import { BrokenTransferError, RetryingDataSource } from '../../datasource/retrying-data-source.js';
import { decodeUtf8 } from '../../extractors/metadata/text-encodings.js';
import type { Cancellation } from '../../model/cancellation.js';
import { ErrorCode, PlaybackError, toPlaybackError } from '../../model/errors.js';
import { MIB, tooLarge } from '../../model/limits.js';
import type { LoadDataType } from '../../model/source-event.js';
import type { SourceContext } from '../media-source.js';
import type { HostParts } from '../pipeline-parts.js';
import { ReportingDataSource } from '../reporting-data-source.js';
import { isLocalUri } from './resolve-uri.js';

/** A week of two-second segments, each with a date and a URI of 150 letters. */
const MAX_MANIFEST_BYTES = 64 * MIB;
/** After these a manifest is resumed like any file, or a server that always breaks off would never deliver it. */
const MAX_RESTARTS = 2;

type LoadContext = HostParts & Pick<SourceContext, 'report'>;

export interface ResourceOptions {
  readonly cancellation: Cancellation;
  /** What it is reported as. Default: `manifest`. */
  readonly dataType?: LoadDataType;
  /** More is error 3004. Default: 64 MiB. */
  readonly maxBytes?: number;
  /** What that error calls it. Default: `the` and its data type. */
  readonly what?: string;
  /** As in `ChunkData`. */
  readonly wrap?: (source: DataSource) => DataSource;
  /** As in `RetryOptions`. */
  readonly resumes?: boolean;
}

export interface LoadedResource {
  /** After redirects: the base for `resolveUri`. */
  readonly uri: string;
  readonly bytes: Uint8Array;
  readonly responseHeaders: Readonly<Record<string, string>>;
}

/** Loads the whole of a small resource or region, with retries. Rejects with a `PlaybackError`, also when cancelled. */
export async function loadResource(
  context: LoadContext,
  spec: DataSpec,
  {
    cancellation,
    dataType = 'manifest',
    maxBytes = MAX_MANIFEST_BYTES,
    what = `the ${dataType}`,
    wrap,
    resumes,
  }: ResourceOptions,
): Promise<LoadedResource> {
  if (cancellation.isCancelled) throw closedError();
  const reporting = new ReportingDataSource(context.dataSourceFactory(), context, { dataType });
  const transfer = new RetryingDataSource({ source: reporting, clock: context.clock, resumes });
  const source = wrap?.(transfer) ?? transfer;
  const stopListening = cancellation.onCancel(() => transfer.close());
  try {
    const { uri = spec.uri, responseHeaders = {} } = await source.open(spec);
    const bytes = await readAll(source, maxBytes, what);
    // A copy on disk does not make a manifest from the network a local one.
    return { uri: isLocalUri(uri) && !isLocalUri(spec.uri) ? spec.uri : uri, bytes, responseHeaders };
  } catch (thrown) {
    throw toPlaybackError(thrown, ErrorCode.IO_UNSPECIFIED);
  } finally {
    stopListening();
    source.close();
    transfer.release();
  }
}

/** `loadResource`, with the bytes as text. A server may write a manifest anew for each request, so a broken one restarts. */
export async function loadManifest(
  context: LoadContext,
  spec: DataSpec,
  options: ResourceOptions,
): Promise<LoadedResource & { readonly text: string }> {
  for (let restartCount = 0; ; restartCount++) {
    try {
      const resource = await loadResource(context, spec, { ...options, resumes: restartCount === MAX_RESTARTS });
      return { ...resource, text: await decodeManifest(resource.bytes) };
    } catch (thrown) {
      if (!(thrown instanceof BrokenTransferError)) throw thrown;
    }
  }
}

async function readAll(source: DataSource, maxBytes: number, what: string): Promise<Uint8Array> {
  let bytes = new Uint8Array(0);
  let sizeBytes = 0;
  for (let piece = await source.read(); piece; piece = await source.read()) {
    const neededBytes = sizeBytes + piece.length;
    if (neededBytes > maxBytes) {
      const reason = tooLarge(what, maxBytes);
      throw new PlaybackError(ErrorCode.PARSING_MANIFEST_UNSUPPORTED, reason);
    }
    if (neededBytes > bytes.length) {
      const grown = new Uint8Array(Math.max(neededBytes, 2 * sizeBytes));
      grown.set(bytes);
      bytes = grown;
    }
    bytes.set(piece, sizeBytes);
    sizeBytes = neededBytes;
  }
  return bytes.subarray(0, sizeBytes);
}

/** Editors save in UTF-16 and in code pages, and leave padding or the end-of-file character of DOS. */
async function decodeManifest(bytes: Uint8Array): Promise<string> {
  const text = decodeUtf8(bytes);
  if (!['\0', '\x1a', '\ufffd', 'ï»¿'].some((odd) => text.includes(odd))) return text;
  const { decodeText } = await import('../../text/encoding/decode-text.js');
  return decodeText(bytes, {}).replaceAll('\0', '').replaceAll('\x1a', '');
}
