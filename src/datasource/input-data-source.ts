import type { Clock } from '../model/clock.js';
import type { MediaInput } from '../model/media-input.js';
import { BytesDataSource } from './bytes-data-source.js';
import type { DataSource, DataSourceFactory } from './data-source.js';

/** The source that gives the bytes of `input`, and the URI to open it with. */
export function dataSourceFor(
  input: MediaInput,
  { dataSourceFactory }: { clock: Clock; dataSourceFactory: DataSourceFactory },
): { source: DataSource; uri: string } {
  if (input instanceof Uint8Array) return { source: new BytesDataSource(input), uri: '' };
  return { source: dataSourceFactory(), uri: String(input) };
}
