import { resourceChanged } from '../errors.js';

/** What the status and headers of a response say, as far as they can be believed. */
export interface ResponseHead {
  readonly status: number;
  readonly statusText: string;
  /** After redirects. */
  readonly uri: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly isCompressed: boolean;
  /** Where the body starts in the resource, if Content-Range can be seen. */
  readonly rangeStart?: number;
  /** Of the body as we read it. */
  readonly bodyBytes?: number;
  /** Of the whole resource. */
  readonly sizeBytes?: number;
  /** The bytes of sound between two blocks of radio metadata. */
  readonly icyIntervalBytes?: number;
  /** Whether nothing marks it as a file of fixed content: no length, no ranges, no entity tag. */
  readonly mayBeLive: boolean;
}

export function describeResponse(response: Response, uri: string): ResponseHead {
  const { statusText } = response;
  const headers: Record<string, string> = {};
  response.headers.forEach((value, name) => (headers[name] = value));
  const isCompressed = !/^(identity|none|utf-?8|)$/i.test(headers['content-encoding'] ?? '');
  const contentLength = toCount(headers['content-length']);
  const icyIntervalBytes = toCount(headers['icy-metaint']) || undefined;
  // RFC 9110, section 14.4. Some servers write "bytes=", as in a request.
  const range = /^bytes[ =]*(?:(\d+)-(\d+)|\*)\/(\d+|\*)$/i.exec(headers['content-range'] ?? '') ?? [];
  const [rangeStart, last, wholeBytes] = range.slice(1).map(toCount);
  const rangeBytes = rangeStart !== undefined && last !== undefined ? last + 1 - rangeStart : undefined;
  // Some scripts send a part, and say so in every way but the status.
  const isPart = response.status === 200 && rangeBytes !== undefined && rangeBytes === contentLength;
  const status = isPart ? 206 : response.status;
  const head = { status, statusText, uri, headers, isCompressed, icyIntervalBytes };

  if (status === 206 || status === 416) {
    return { ...head, rangeStart, bodyBytes: rangeBytes ?? contentLength, sizeBytes: wholeBytes, mayBeLive: false };
  }
  // Content-Length counts compressed bytes and radio metadata, and CORS shows it while it hides Content-Encoding.
  const sizeBytes = isCompressed || icyIntervalBytes || response.type === 'cors' ? undefined : contentLength;
  const mayBeLive = contentLength === undefined && !headers.etag;
  return { ...head, rangeStart: 0, bodyBytes: sizeBytes, sizeBytes, mayBeLive };
}

/** Whether it comes from an Icecast or SHOUTcast server. */
export function isRadio({ headers, mayBeLive }: ResponseHead): boolean {
  return mayBeLive && Object.keys(headers).some((name) => name.startsWith('icy-'));
}

type VersionMarks = Pick<ResponseHead, 'sizeBytes' | 'headers' | 'mayBeLive'>;

/** Throws if two responses are not of the same version of a resource. */
export function checkUnchanged(first: VersionMarks, later: VersionMarks): void {
  if (differ(first.sizeBytes, later.sizeBytes)) throw resourceChanged('size');
  const [firstTag, laterTag] = [first, later].map(({ headers }) => headers.etag && bareTagOf(headers.etag));
  if (differ(firstTag, laterTag)) throw resourceChanged('ETag');
  if (first.mayBeLive || (firstTag && laterTag)) return;
  if (differ(first.headers['last-modified'], later.headers['last-modified'])) throw resourceChanged('date');
}

/** Servers weaken a tag, or add to it, when they compress. */
function bareTagOf(etag: string): string {
  return etag.replace(/^W\/|"|-(gzip|br|zstd)(?="?$)/g, '');
}

function differ<T>(a: T | undefined, b: T | undefined): boolean {
  return a !== undefined && b !== undefined && a !== b;
}

function toCount(text: string | undefined): number | undefined {
  return /^\d{1,15}$/.test(text ?? '') ? Number(text) : undefined;
}
