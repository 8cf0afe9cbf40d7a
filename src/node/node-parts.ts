import type { DataSource, DataSourceFactory, DataSpec } from '../datasource/data-source.js';
import { PermanentError } from '../datasource/errors.js';
import { completeHttpOptions, type HttpOptions, type HttpSettings } from '../datasource/http/http-options.js';
import { UriDataSource } from '../datasource/uri-data-source.js';
import { schemeOf, sourceForUri } from '../datasource/uri-schemes.js';
import type { Clock } from '../model/clock.js';
import { ErrorCode } from '../model/errors.js';
import type { HostParts } from '../source/pipeline-parts.js';
import { openFile } from './file-data-source.js';
import { nodeClock } from './node-clock.js';

const PORTABLE_SCHEMES = ['http', 'https', 'data', 'blob'];

export function createNodeParts(clock: Clock = nodeClock): HostParts {
  return { clock, dataSourceFactory: createDataSourceFactory({ clock }) };
}

/** The default `dataSourceFactory`, with your settings. It opens paths, and HTTP, `file:`, `data:` and `blob:` URLs. */
export function createDataSourceFactory(options: HttpOptions = {}): DataSourceFactory {
  const http = completeHttpOptions({ ...options, icyMetadata: options.icyMetadata ?? true }, nodeClock);
  return () => new UriDataSource((_, spec) => sourceForPathOrUri(spec, http));
}

async function sourceForPathOrUri({ uri, itemUri }: DataSpec, http: HttpSettings): Promise<DataSource> {
  const scheme = schemeOf(uri);
  if (scheme && PORTABLE_SCHEMES.includes(scheme)) return sourceForUri(uri, http);
  // A colon alone makes no URL: "Live: part 1.wav" is a file.
  if (scheme && scheme !== 'file' && uri.startsWith('://', scheme.length)) {
    throw new PermanentError(ErrorCode.IO_UNSPECIFIED, `${scheme}: URLs are not supported`);
  }
  return openFile(uri, itemUri !== undefined);
}
