import type { ResourceInfo } from '../data-source.js';
import { checkUnchanged } from '../http/response-head.js';
import { type Entry, hashOf } from './stored-format.js';

const KEPT_HEADERS = ['content-type', 'etag', 'last-modified'];

/** The version of a resource that a response holds. */
export function entryFor(key: string, { access, sizeBytes, uri, responseHeaders = {} }: ResourceInfo): Entry {
  const headers = Object.fromEntries(Object.entries(responseHeaders).filter(([name]) => KEPT_HEADERS.includes(name)));
  const isOneOff = access === 'sequential' && sizeBytes === undefined && !headers.etag;
  // Processes that meet the same version must give it the same name, so that they share their spans.
  const marks = isOneOff ? [Math.random()] : [sizeBytes, headers.etag, headers['last-modified']];
  const version = hashOf(JSON.stringify(marks));
  return { key, version, sizeBytes, uri, hasRanges: access !== 'sequential', isOneOff, headers };
}

/** Whether bytes of the two may be joined. */
export function isSameVersion(a: Entry, b: Entry): boolean {
  if (a.isOneOff || b.isOneOff) return a.version === b.version;
  try {
    checkUnchanged({ ...a, mayBeLive: false }, { ...b, mayBeLive: false });
    return true;
  } catch {
    return false;
  }
}
