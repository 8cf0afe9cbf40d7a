/** Media that is at hand or already on its way, so that no URI is needed. */
export type MediaData = ArrayBufferView | ArrayBuffer | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

/** A URI, in Node also a file's path, or the data itself. */
export type MediaInput = string | URL | MediaData;

const MAX_NAME_LENGTH = 200;

/** By shape, since a host may lack these classes or have them from another realm. */
export function isBlob(value: unknown): value is Blob {
  return hasMember(value, 'arrayBuffer') && hasMember(value, 'slice');
}

export function isStream(value: unknown): value is ReadableStream<Uint8Array> {
  return hasMember(value, 'getReader');
}

export function isUrl(value: unknown): value is URL {
  return hasMember(value, 'href') && hasMember(value, 'searchParams');
}

/** Whether it can be read only once. */
export function isOneShot(value: unknown): boolean {
  return isStream(value) || hasMember(value, Symbol.asyncIterator);
}

export function isMediaInput(value: unknown): value is MediaInput {
  const isBytes = ArrayBuffer.isView(value) || value instanceof ArrayBuffer;
  const isData = isBytes || isBlob(value) || isOneShot(value);
  return (typeof value === 'string' && value !== '') || isUrl(value) || isData;
}

/** Takes `name:password@` out of each URL in `text`, also where a stray `/`, `?` or `#` in the password spoils the URL. */
export function withoutLogin(text: string): string {
  if (!text.includes('@')) return text;
  return text.replace(/(^|[:"'\s])\/\/(?:[^/?#]{0,2048}|[^/?#:[]{0,256}:(?!\d*[/?#])[^@]{0,2048})@/g, '$1//');
}

/** What an error message calls the input. */
export function nameOfInput(input: MediaInput): string {
  if (typeof input === 'string' || isUrl(input)) {
    // A password must not reach a log, and a data: URI would flood it.
    const uri = withoutLogin(String(input));
    return uri.length > MAX_NAME_LENGTH ? `${uri.slice(0, MAX_NAME_LENGTH)}…` : uri;
  }
  if (isBlob(input)) return (input as Partial<File>).name ?? 'the Blob';
  return 'byteLength' in input ? 'the bytes' : 'the stream';
}

function hasMember(value: unknown, name: PropertyKey): boolean {
  return typeof value === 'object' && value !== null && name in value;
}
