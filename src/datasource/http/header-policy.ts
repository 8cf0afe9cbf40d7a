// Which headers of a request each origin may see.
import { ErrorCode } from '../../model/errors.js';
import { PermanentError } from '../errors.js';
import { unescapeBytes } from '../percent-encoding.js';

/** Any other header may be a credential, and goes only to the item's origin and to trusted ones. */
export const HARMLESS_HEADER = /^(range|accept(-.+)?|user-agent|referer|origin|icy-metadata)$/;
export type HeaderMap = Readonly<Record<string, string>>;

export interface HttpRequest {
  readonly uri: string;
  /** As in `DataSpec`. */
  readonly itemUri?: string;
  /** Of two headers of one name, the later counts. */
  readonly headerMaps: readonly HeaderMap[];
  readonly trustedOrigins: readonly string[];
}

/** Gives the headers that a URL may see. */
export function headerPolicyOf({
  uri,
  itemUri = uri,
  headerMaps,
  trustedOrigins,
}: HttpRequest): (url: URL) => HeaderMap {
  const [first, home] = [parseUrl(uri), itemUrlOf(itemUri)];
  const headers = mergeHeaders(headerMaps);
  // A name and password belong to the origin that they are written in, whatever else is trusted.
  const logins = new Map(
    [home, first]
      .map((url) => [url?.origin, url && takeCredentials(url)] as const)
      .filter(([, login]) => login?.authorization),
  );
  return ({ origin }) => {
    const isTrusted = origin === home?.origin || trustedOrigins.some((trusted) => [origin, '*'].includes(trusted));
    return { ...logins.get(origin), ...(isTrusted ? headers : pick(headers, (name) => HARMLESS_HEADER.test(name))) };
  };
}

/** In a page it may be relative. A path has no origin. */
function itemUrlOf(itemUri: string): URL | undefined {
  try {
    return new globalThis.URL(itemUri, globalThis.document?.baseURI ?? globalThis.location?.href);
  } catch {
    return undefined;
  }
}

/** A browser drops Authorization by itself when a redirect leaves the origin. */
export function isSafeInBrowser(name: string): boolean {
  return name === 'authorization' || HARMLESS_HEADER.test(name);
}

export function pick(headers: HeaderMap, isKept: (name: string) => boolean): HeaderMap {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => isKept(name)));
}

export function parseUrl(uri: string, base?: URL): URL {
  try {
    return new globalThis.URL(uri, base);
  } catch {
    throw new PermanentError(ErrorCode.IO_UNSPECIFIED, `it ${base ? 'redirects to what ' : ''}is not a valid URL`);
  }
}

/** `fetch` refuses a URL with a password, and quotes it in its error. RFC 7617 makes a header of it. */
export function takeCredentials(url: URL): HeaderMap {
  if (!url.username && !url.password) return {};
  const pair = unescapeBytes(`${url.username}:${url.password}`);
  url.username = url.password = '';
  return { authorization: `Basic ${globalThis.btoa(pair)}` };
}

/** Checks each header here, because `fetch` would quote a bad value in its error. */
function mergeHeaders(maps: readonly HeaderMap[]): HeaderMap {
  const merged: Record<string, string> = {};
  for (const [name, value] of maps.flatMap((map) => Object.entries(map))) {
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name) || /[^\t\x20-\xff]/.test(String(value).trim())) {
      throw new PermanentError(
        ErrorCode.IO_UNSPECIFIED,
        `the header ${/^[\w-]*/.exec(name)} has a forbidden character`,
      );
    }
    merged[name.toLowerCase()] = value;
  }
  return merged;
}
