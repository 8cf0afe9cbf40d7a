import type { Clock } from '../model/clock.js';
import { isBlob, isUrl, type MediaData, type MediaInput } from '../model/media-input.js';
import { createBlobDataSource } from './blob-data-source.js';
import { BytesDataSource } from './bytes-data-source.js';
import type { DataSource, DataSourceFactory } from './data-source.js';
import { RetryingDataSource } from './retrying-data-source.js';
import { StreamDataSource } from './stream-data-source.js';

/** The source that gives the bytes of `input`, and the URI to open it with. */
export function dataSourceFor(
  input: MediaInput,
  { clock, dataSourceFactory }: { clock: Clock; dataSourceFactory: DataSourceFactory },
): { source: DataSource; uri: string } {
  if (typeof input !== 'string' && !isUrl(input)) return { source: sourceForData(input), uri: '' };
  return { source: new RetryingDataSource({ source: dataSourceFactory(), clock }), uri: String(input) };
}

function sourceForData(data: MediaData): DataSource {
  if (ArrayBuffer.isView(data)) return new BytesDataSource(data);
  if (data instanceof ArrayBuffer) return new BytesDataSource(new Uint8Array(data));
  return isBlob(data) ? createBlobDataSource(data) : new StreamDataSource(data);
}
