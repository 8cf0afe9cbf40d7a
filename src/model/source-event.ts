import type { Format, TrackType } from './format.js';

/** @inline */
export type LoadDataType = 'media' | 'manifest' | 'init' | 'index' | 'key' | 'time';

/** What one request is for. */
export interface LoadDescription {
  readonly uri: string;
  /** Of the first byte that is asked for. */
  readonly position: number;
  readonly dataType: LoadDataType;
  /** These are set for a chunk of a stream. Its times are the period's. */
  readonly trackType?: TrackType;
  readonly format?: Format;
  readonly startUs?: number;
  readonly endUs?: number;
}

/** @inline */
export interface LoadStart extends LoadDescription {
  /** The same in the start and the end of one load, and in no other load of the player. */
  readonly loadId: number;
}

/** @inline */
export interface LoadEnd extends LoadStart {
  readonly loadedBytes: number;
  readonly durationMs: number;
}

/** @inline */
export interface LoadFailure extends LoadEnd {
  readonly errorCode: number;
  readonly message: string;
}

/** What a source tells analytics listeners. It is plain data. Each load that starts has exactly one end. */
export type SourceEvent =
  | ({ readonly type: 'loadStarted' } & LoadStart)
  | ({ readonly type: 'loadCompleted' | 'loadCanceled' } & LoadEnd)
  | ({ readonly type: 'loadError' } & LoadFailure)
  | { readonly type: 'drmKeyLoaded'; readonly keyId: string }
  | { readonly type: 'drmKeyError'; readonly keyId: string; readonly message: string };
