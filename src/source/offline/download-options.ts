import {
  type CacheAccess,
  type CacheAccessOptions,
  completeAccess,
  type HostDefaults,
} from '../../datasource/cache/cache-options.js';
import { checkIndex, checkNumber, checkObject } from '../../model/arguments.js';
import type { Format } from '../../model/format.js';
import { type MediaItemInput, toMediaItem } from '../../model/media-item.js';
import type { TrackGroup } from '../../model/tracks.js';
import type { DataSpec } from '../../datasource/data-source.js';
import type { TrackSelectionParameters } from '../../trackselection/track-selector.js';

export interface DownloadProgress {
  /** What the cache holds of the item, also from earlier tries. */
  readonly downloadedBytes: number;
  /** Once the size of each part is known. */
  readonly totalBytes?: number;
  /** From 0 to 1. Each segment counts the same. */
  readonly fraction: number;
}

export interface DownloadOptions extends CacheAccessOptions {
  /** Of each track that a player would choose with these, the best format is downloaded. */
  readonly trackSelectionParameters?: Partial<TrackSelectionParameters>;
  /** Takes the place of that rule: gives the wanted formats of one period's groups. */
  readonly chooseTracks?: (groups: readonly TrackGroup[]) => Iterable<Format>;
  readonly onProgress?: (progress: DownloadProgress) => void;
  /** Stops the download, which then rejects with the signal's reason. What it has stored stays. */
  readonly signal?: AbortSignal;
  /** How many segments are fetched at once. Default: 4. */
  readonly parallelLoads?: number;
}

export type DownloadSettings = DownloadOptions & CacheAccess & { readonly parallelLoads: number };

export function completeDownloadOptions(options: DownloadOptions, createHostParts: HostDefaults): DownloadSettings {
  const access = completeAccess(options, createHostParts);
  const { parallelLoads = 4, chooseTracks, onProgress, signal, trackSelectionParameters = {} } = options;
  checkIndex('parallelLoads', checkNumber('parallelLoads', parallelLoads, 1));
  checkObject('trackSelectionParameters', trackSelectionParameters);
  for (const [name, value] of Object.entries({ chooseTracks, onProgress })) {
    if (value !== undefined && typeof value !== 'function') throw new TypeError(`${name} must be a function`);
  }
  if (signal !== undefined && typeof signal?.addEventListener !== 'function') {
    throw new TypeError('signal must be an AbortSignal');
  }
  return { ...options, ...access, parallelLoads };
}

/** The whole of an item's file or manifest. */
export function specOfItem(input: MediaItemInput): DataSpec {
  const { uri, headers } = toMediaItem(input);
  if (typeof uri !== 'string') throw new TypeError('a download needs an item with a URI, not with data');
  return { uri, position: 0, headers };
}
