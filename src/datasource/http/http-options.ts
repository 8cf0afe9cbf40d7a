import { checkArray } from '../../model/arguments.js';
import type { Clock } from '../../model/clock.js';

/** Media3's DefaultHttpDataSource. */
const DEFAULT_TIMEOUT_MS = 8000;

export interface HttpOptions {
  /** Default: the host's `fetch`. Wrap that to add `credentials`, a proxy or a signature. */
  readonly fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** Sent to the origin of each item. Those of the item itself take precedence. */
  readonly headers?: Readonly<Record<string, string>>;
  /** Other origins that get the headers when a manifest or a redirect leads there. `'*'` stands for all. */
  readonly trustedOrigins?: readonly string[];
  /** The longest wait for the head of a response. Default: 8 s. */
  readonly connectTimeoutMs?: number;
  /** The longest wait for more of its body. Default: 8 s. */
  readonly readTimeoutMs?: number;
  /** Asks radio servers for titles. Default: on in Node, and off in a browser, where it forces a CORS preflight. */
  readonly icyMetadata?: boolean;
  /** Measures the time-outs. Default: the system's. */
  readonly clock?: Clock;
}

export type HttpSettings = Required<HttpOptions>;

export function completeHttpOptions(options: HttpOptions, systemClock: Clock): HttpSettings {
  const {
    fetch = (url, init) => globalThis.fetch(url, init),
    headers = {},
    trustedOrigins = [],
    connectTimeoutMs = DEFAULT_TIMEOUT_MS,
    readTimeoutMs = DEFAULT_TIMEOUT_MS,
    icyMetadata = false,
    clock = systemClock,
  } = options;
  if (typeof fetch !== 'function') throw new TypeError('fetch must be a function');
  for (const [name, value] of Object.entries({ connectTimeoutMs, readTimeoutMs })) {
    if (!(value > 0)) throw new RangeError(`${name} must be positive, got ${value}`);
  }
  const origins = checkArray('trustedOrigins', trustedOrigins).map(toOrigin);
  return { fetch, headers, trustedOrigins: origins, connectTimeoutMs, readTimeoutMs, icyMetadata, clock };
}

function toOrigin(text: string): string {
  if (text === '*') return text;
  if (/^https?:\/\/[^/*@]+\/?$/i.test(text)) return new globalThis.URL(text).origin;
  throw new TypeError("each of trustedOrigins must be '*' or an origin such as https://cdn.example.com");
}
