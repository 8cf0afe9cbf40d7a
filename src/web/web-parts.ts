import type { DataSourceFactory } from '../datasource/data-source.js';
import { completeHttpOptions, type HttpOptions } from '../datasource/http/http-options.js';
import { UriDataSource } from '../datasource/uri-data-source.js';
import { schemeOf, sourceForUri } from '../datasource/uri-schemes.js';
import type { Clock } from '../model/clock.js';
import type { HostParts } from '../source/pipeline-parts.js';
import { webClock } from './web-clock.js';

export function createWebParts(clock: Clock = webClock): HostParts {
  return { clock, dataSourceFactory: createDataSourceFactory({ clock }) };
}

/** The default `dataSourceFactory`, with your settings. It opens HTTP, `data:`, `blob:` and relative URLs. */
export function createDataSourceFactory(options: HttpOptions = {}): DataSourceFactory {
  const http = completeHttpOptions(options, webClock);
  return () => new UriDataSource((uri) => sourceForUri(schemeOf(uri) ? uri : resolveInPage(uri), http));
}

function resolveInPage(uri: string): string {
  try {
    return new URL(uri, globalThis.document?.baseURI ?? globalThis.location?.href).href;
  } catch {
    return uri; // The source reports it.
  }
}
