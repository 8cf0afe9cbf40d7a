import type { TransferListener } from './transfer-listener.js';

/** A region of a resource. */
export interface DataSpec {
  readonly uri: string;
  /** The first byte. */
  readonly position: number;
  /** Omit to read to the end. */
  readonly lengthBytes?: number;
  readonly headers?: Readonly<Record<string, string>>;
  /**
   * Set if a manifest has led to `uri`: the URI that the application gave. Credentials are meant for its origin, so a
   * source that makes its own requests must not send `headers` to another.
   */
  readonly itemUri?: string;
  /** Hears each block of metadata that a radio server interleaves, within the `read` that follows the bytes before it. */
  readonly onIcyBlock?: (block: Uint8Array) => void;
  /** A source that uses a network tells it of each request. One that wraps another passes it on with the spec. */
  readonly transferListener?: TransferListener;
}

/**
 * What it costs to move about in a resource. `local`: next to nothing, so the whole may be scanned. `remote`: a
 * request for each move. `sequential`: it can be read only once, from start to end.
 */
export type DataAccess = 'local' | 'remote' | 'sequential';

/** What a `DataSource` has learnt by opening. */
export interface ResourceInfo {
  readonly access: DataAccess;
  /** Of the whole resource, not of the region that was opened. */
  readonly sizeBytes?: number;
  /** Where the resource was found, after redirects. */
  readonly uri?: string;
  /** With names in lower case. */
  readonly responseHeaders?: Readonly<Record<string, string>>;
}

/**
 * Gives the bytes of one region at a time: `open`, then `read` until the end, then `close`, and maybe `open` again.
 * Failures are `PlaybackError`s that give the reason; the caller adds the item's name.
 */
export interface DataSource {
  /** A position exactly at the end opens an empty region. One past it is error 2008. */
  open(spec: DataSpec): Promise<ResourceInfo>;
  /** The next bytes, borrowed until the next call of any method, or `undefined` at the end of the region. */
  read(): Promise<Uint8Array | undefined>;
  /** Ends the transfer, at any moment. A pending `open` or `read` then settles soon, and its result is ignored. */
  close(): void;
  /** Frees what outlives a region, such as the lock on a stream. Nothing is opened afterwards. */
  release?(): void;
}

/** Is asked for a source for each URI that is loaded. */
export type DataSourceFactory = () => DataSource;
