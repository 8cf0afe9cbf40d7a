import { tooMany } from '../../model/limits.js';
import {
  HARMLESS_HEADER,
  type HeaderMap,
  headerPolicyOf,
  type HttpRequest,
  isSafeInBrowser,
  parseUrl,
  pick,
  takeCredentials,
} from './header-policy.js';
import { badRedirect, MAX_REDIRECTS } from './request-errors.js';

const REDIRECT_STATUSES = [301, 302, 303, 307, 308];

type Send = (url: string, init: RequestInit) => Promise<Response>;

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

/** A browser does not tell where a redirect leads until it has followed it. */
async function followUnseen(send: Send, url: URL, headers: HeaderMap): Promise<Response> {
  const response = await send(url.href, { headers, redirect: 'follow' });
  if (response.redirected) return response;
  response.body?.cancel().catch(() => {});
  throw badRedirect("it redirects its headers to a place that the browser hides, which takes trustedOrigins: ['*']");
}
