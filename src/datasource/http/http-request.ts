import { ErrorCode, PlaybackError } from '../../model/errors.js';
import { tooMany } from '../../model/limits.js';
import { PermanentError } from '../errors.js';
import { unescapeBytes } from '../percent-encoding.js';

const MAX_REDIRECTS = 20;
const REDIRECT_STATUSES = [301, 302, 303, 307, 308];
/** Any other header may be a credential, and goes only to the item's origin and to trusted ones. */
const HARMLESS_HEADER = /^(range|accept(-.+)?|user-agent|referer|origin|icy-metadata)$/;

type HeaderMap = Readonly<Record<string, string>>;
type Send = (url: string, init: RequestInit) => Promise<Response>;

export interface HttpRequest {
  readonly uri: string;
  /** As in `DataSpec`. */
  readonly itemUri?: string;
  /** Of two headers of one name, the later counts. */
  readonly headerMaps: readonly HeaderMap[];
  readonly trustedOrigins: readonly string[];
}

/** Sends a GET request and follows its redirects. */
export async function request(send: Send, wanted: HttpRequest): Promise<{ response: Response; uri: string }> {
  let url = parseUrl(wanted.uri);
  const headersFor = headerPolicyOf(wanted);
  for (let redirectCount = 0; redirectCount <= MAX_REDIRECTS; redirectCount++) {
    const headers = { ...takeCredentials(url), ...headersFor(url) };
    const hasSecrets = Object.keys(headers).some((name) => !HARMLESS_HEADER.test(name));
    let response = await send(url.href, { headers, redirect: hasSecrets ? 'manual' : 'follow' });
    if (response.type === 'opaqueredirect') {
      const trustsAll = wanted.trustedOrigins.includes('*');
      response = await followUnseen(send, url, trustsAll ? headers : pick(headers, isSafeInBrowser));
      // Now that the target is known, it can get what was held back, if it may.
      const isOwed = !trustsAll && !Object.keys(headersFor(parseUrl(response.url))).every(isSafeInBrowser);
      if (isOwed) {
        response.body?.cancel().catch(() => {});
        url = parseUrl(response.url);
        continue;
      }
    }
    const target = REDIRECT_STATUSES.includes(response.status) && response.headers.get('location');
    if (!target) return { response, uri: response.url || url.href };

    response.body?.cancel().catch(() => {});
    // A header comes as one character a byte, and servers write names in UTF-8.
    url = parseUrl(
      target.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`),
      url,
    );
    if (!/^https?:$/.test(url.protocol)) throw badRedirect(`it redirects to a ${url.protocol} URL`);
  }
  throw badRedirect(tooMany('redirects', MAX_REDIRECTS));
}

/** Gives the headers that a URL may see. */
function headerPolicyOf({ uri, itemUri = uri, headerMaps, trustedOrigins }: HttpRequest): (url: URL) => HeaderMap {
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

/** A browser does not tell where a redirect leads until it has followed it. */
async function followUnseen(send: Send, url: URL, headers: HeaderMap): Promise<Response> {
  const response = await send(url.href, { headers, redirect: 'follow' });
  if (response.redirected) return response;
  response.body?.cancel().catch(() => {});
  throw badRedirect("it redirects its headers to a place that the browser hides, which takes trustedOrigins: ['*']");
}

/** A browser drops Authorization by itself when a redirect leaves the origin. */
function isSafeInBrowser(name: string): boolean {
  return name === 'authorization' || HARMLESS_HEADER.test(name);
}

function pick(headers: HeaderMap, isKept: (name: string) => boolean): HeaderMap {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => isKept(name)));
}

/** Explains what `fetch` or the body of its response threw. */
export function connectionFailure(thrown: unknown): PlaybackError {
  if (thrown instanceof PlaybackError) return thrown;
  // Node says only "fetch failed" or "terminated", and gives the reason as the cause.
  const { message, code } = ((thrown as Error | undefined)?.cause ?? thrown ?? {}) as Partial<Error & { code: string }>;
  const reason = message || code || String(thrown);
  if (/redirect count/.test(reason)) return badRedirect(tooMany('redirects', MAX_REDIRECTS));
  return new PlaybackError(ErrorCode.IO_NETWORK_CONNECTION_FAILED, `the connection failed (${reason})`, {
    cause: thrown,
  });
}

/** Whether `fetch` failed as it does in a browser, without a reason. */
export function isUnexplained({ cause }: PlaybackError): boolean {
  return cause instanceof TypeError && cause.cause === undefined;
}

function badRedirect(reason: string): PlaybackError {
  return new PermanentError(ErrorCode.IO_NETWORK_CONNECTION_FAILED, reason);
}

function parseUrl(uri: string, base?: URL): URL {
  try {
    return new globalThis.URL(uri, base);
  } catch {
    throw new PermanentError(ErrorCode.IO_UNSPECIFIED, `it ${base ? 'redirects to what ' : ''}is not a valid URL`);
  }
}

/** `fetch` refuses a URL with a password, and quotes it in its error. RFC 7617 makes a header of it. */
function takeCredentials(url: URL): HeaderMap {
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
