import { ErrorCode, PlaybackError } from '../model/errors.js';

const JUDGED_BYTES = 1024;
const PAGE_START = /^(\xef\xbb\xbf)?\s*(<[?!][^>]*>\s*)*<(!doctype\s+html|html|head|body|title|script|meta|h1)[\s>]/i;
/** How APIs and object stores complain. */
const COMPLAINT_START = /^\s*(\{\s*"[\w-]{3,}"\s*:|(<\?xml[^>]*>\s*)?<Error>)/;

export const WEB_PAGE = 'a web page, such as an error or a login form';

export function startsAsWebPage(bytes: Uint8Array): boolean {
  const text = String.fromCharCode(...bytes.subarray(0, JUDGED_BYTES));
  return PAGE_START.test(text) || COMPLAINT_START.test(text);
}

/** Portals, proxies and single-page sites answer any request with a page and status 200. */
export function refuseWebPage(firstBytes: Uint8Array): void {
  if (startsAsWebPage(firstBytes)) throw new PlaybackError(ErrorCode.IO_INVALID_HTTP_CONTENT_TYPE, `it is ${WEB_PAGE}`);
}
