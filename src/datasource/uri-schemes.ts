import { decodeBase64 } from '../model/base64.js';
import { ErrorCode, PlaybackError } from '../model/errors.js';
import { createBlobDataSource } from './blob-data-source.js';
import { BytesDataSource } from './bytes-data-source.js';
import type { DataSource } from './data-source.js';
import { PermanentError } from './errors.js';
import { HttpDataSource } from './http/http-data-source.js';
import type { HttpSettings } from './http/http-options.js';
import { unescapeBytes } from './percent-encoding.js';

/** In lower case. One letter is no scheme, but a Windows drive, and nor is the word in `Live: part 1`. */
export function schemeOf(uri: string): string | undefined {
  return /^([a-z][a-z\d+.-]+):(?! )/i.exec(uri)?.[1].toLowerCase();
}

/** The source for an absolute URI, in any host. What we don't read ourselves is left to `fetch`. */
export async function sourceForUri(uri: string, http: HttpSettings): Promise<DataSource> {
  const scheme = schemeOf(uri);
  if (scheme === 'data') return new BytesDataSource(decodeDataUri(uri));
  if (scheme === 'blob') return createBlobDataSource(await resolveBlobUri(uri));
  if (!globalThis.AbortController) {
    throw new PermanentError(ErrorCode.IO_UNSPECIFIED, 'this host needs a dataSourceFactory option');
  }
  return new HttpDataSource(uri, http);
}

/** RFC 2397. */
function decodeDataUri(uri: string): Uint8Array {
  const comma = uri.indexOf(',');
  if (comma < 0) throw new PermanentError(ErrorCode.IO_UNSPECIFIED, 'a data: URI needs a comma before its data');
  const text = unescapeBytes(uri.slice(comma + 1).split('#', 1)[0]);
  if (!/;\s*base64\s*$/i.test(uri.slice(0, comma))) return Uint8Array.from(text, (byte) => byte.charCodeAt(0));
  if (/[^A-Za-z\d+/=\s]/.test(text)) throw new PermanentError(ErrorCode.IO_UNSPECIFIED, 'its data is not base64');
  return decodeBase64(text);
}

async function resolveBlobUri(uri: string): Promise<Blob> {
  try {
    return await (await globalThis.fetch(uri)).blob();
  } catch (cause) {
    throw new PlaybackError(ErrorCode.IO_FILE_NOT_FOUND, 'this blob: URL is unknown or was revoked', { cause });
  }
}
