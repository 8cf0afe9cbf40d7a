import { ErrorCode, PlaybackError } from '../../model/errors.js';
import { tooMany } from '../../model/limits.js';
import { PermanentError } from '../errors.js';
import { unescapeBytes } from '../percent-encoding.js';

const MAX_REDIRECTS = 20;
const REDIRECT_STATUSES = [301, 302, 303, 307, 308];
/** Any other header may be a credential, and does not follow a redirect to another origin. */
const HARMLESS_HEADER = /^(range|accept(-.+)?|user-agent|referer|origin|icy-metadata)$/;

type HeaderMap = Readonly<Record<string, string>>;
type Send = (url: string, init: RequestInit) => Promise<Response>;

/** Sends a GET request and follows its redirects. Of two headers of one name, the later counts. */
export async function request(
  send: Send,
  uri: string,
  headerMaps: readonly HeaderMap[],
): Promise<{ response: Response; uri: string }> {
  let url = parseUrl(uri);
  let headers = mergeHeaders([takeCredentials(url), ...headerMaps]);
  for (let redirectCount = 0; redirectCount <= MAX_REDIRECTS; redirectCount++) {
    const harmless = Object.fromEntries(Object.entries(headers).filter(([name]) => HARMLESS_HEADER.test(name)));
    const hasSecrets = Object.keys(harmless).length < Object.keys(headers).length;
    let response = await send(url.href, { headers, redirect: hasSecrets ? 'manual' : 'follow' });
    // A browser does not tell where a redirect leads. There, CORS decides who may see the headers.
    if (response.type === 'opaqueredirect') response = await send(url.href, { headers, redirect: 'follow' });
    const target = REDIRECT_STATUSES.includes(response.status) && response.headers.get('location');
    if (!target) return { response, uri: response.url || url.href };

    response.body?.cancel().catch(() => {});
    const next = parseUrl(target, url);
    if (!/^https?:$/.test(next.protocol)) throw badRedirect(`it redirects to a ${next.protocol} URL`);
    headers = { ...(next.origin === url.origin ? headers : harmless), ...takeCredentials(next) };
    url = next;
  }
  throw badRedirect(tooMany('redirects', MAX_REDIRECTS));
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
