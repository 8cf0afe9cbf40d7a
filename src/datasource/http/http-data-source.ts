import { ErrorCode, PlaybackError } from '../../model/errors.js';
import type { DataSource, DataSpec, ResourceInfo } from '../data-source.js';
import { closedError, HttpStatusError, pastTheEnd, PermanentError, resourceChanged } from '../errors.js';
import { refuseWebPage } from '../web-page.js';
import { FirstBytes } from './first-bytes.js';
import { HttpConnection } from './http-connection.js';
import type { HttpSettings } from './http-options.js';
import { isUnexplained } from './request-errors.js';
import { checkUnchanged, isRadio, type ResponseHead } from './response-head.js';

const PARTIAL_CONTENT = 206;
const RANGE_NOT_SATISFIABLE = 416;

interface Region {
  readonly spec: DataSpec;
  position: number;
  end: number;
  /** To be closed with the region. */
  readonly connections: Set<HttpConnection>;
  body?: Body;
}

interface Body {
  readonly connection: HttpConnection;
  readonly head: ResponseHead;
  /** The position of the first byte that is read from it. */
  readonly start: number;
  /** Where the server has promised that it ends. */
  readonly end: number | undefined;
}

/** Reads regions of one version of one resource. It makes no second try: that is for `RetryingDataSource`. */
export class HttpDataSource implements DataSource {
  readonly #uri: string;
  readonly #settings: HttpSettings;
  readonly #firstBytes = new FirstBytes();
  #firstHead: ResponseHead | undefined;
  #sizeBytes: number | undefined;
  #asksForRanges = true;
  #region: Region | undefined;

  constructor(uri: string, settings: HttpSettings) {
    this.#uri = uri;
    this.#settings = settings;
  }

  async open(spec: DataSpec): Promise<ResourceInfo> {
    const { position, lengthBytes = Infinity } = spec;
    const end = position + lengthBytes;
    const region: Region = { spec, position, end, connections: new Set() };
    this.#region = region;
    const head = await this.#request(region).catch((error: PlaybackError) => this.#blameRanges(region, error));
    return {
      access: this.#asksForRanges && showsRanges(head, position) ? 'remote' : 'sequential',
      sizeBytes: this.#sizeBytes,
      uri: head.uri,
      responseHeaders: head.headers,
    };
  }

  async read(): Promise<Uint8Array | undefined> {
    const region = this.#region;
    if (!region) throw closedError();
    while (region.body && region.position < Math.min(region.end, this.#sizeBytes ?? Infinity)) {
      const { connection, head, start, end } = region.body;
      const chunk = (await connection.read())?.subarray(0, Math.min(region.end, end ?? Infinity) - region.position);
      if (chunk?.length) {
        if (head.status !== PARTIAL_CONTENT) this.#firstBytes.add(region.position, chunk);
        region.position += chunk.length;
        return chunk;
      }
      if (region.position < (end ?? 0)) throw endedEarly(region.position);
      if (head.status !== PARTIAL_CONTENT && this.#sizeBytes === undefined) break;
      if (region.position === start) throw endedEarly(region.position);
      // A server may send less of a range than was asked for.
      await this.#request(region);
    }
    region.body?.connection.endTransfer();
    return undefined;
  }

  close(): void {
    if (this.#region) closeConnections(this.#region);
    this.#region = undefined;
  }

  /** Gives the region a body that stands at its position, or none if the resource ends there. */
  async #request(region: Region): Promise<ResponseHead> {
    closeConnections(region);
    const { position } = region;
    const last = region.end < Infinity ? Math.max(position, region.end - 1) : '';
    const range = this.#asksForRanges ? `bytes=${position}-${last}` : undefined;
    const { connection, head } = await this.#connect(region, range);
    if (range && rangesAreUseless(head, position)) {
      this.#asksForRanges = false;
      return this.#request(region);
    }
    if (head.status === RANGE_NOT_SATISFIABLE) this.#checkIsAtEnd(head, position);
    else if (head.status >= 200 && head.status < 300) await this.#takeBody(region, connection, head);
    else throw new HttpStatusError(head.status, head.statusText);
    return head;
  }

  /**
   * A browser fails a request for a range, and gives no reason, if the answer is compressed or CORS forbids the header.
   * Ranges are given up only if a plain request succeeds between two such failures, so an outage does not cost them.
   */
  async #blameRanges(region: Region, error: PlaybackError): Promise<ResponseHead> {
    if (this.#firstHead || !this.#asksForRanges || !isUnexplained(error)) throw error;
    await this.#connect(region);
    return this.#request(region).catch((again: PlaybackError) => {
      if (!isUnexplained(again)) throw again;
      this.#asksForRanges = false;
      return this.#request(region);
    });
  }

  async #connect(region: Region, range?: string): Promise<{ connection: HttpConnection; head: ResponseHead }> {
    if (region !== this.#region) throw closedError();
    const connection = new HttpConnection(this.#settings, region.spec.transferListener?.onTransferStart());
    region.connections.add(connection);
    const headers = { ...region.spec.headers, ...(range && { range }) };
    return { connection, head: await connection.connect({ ...region.spec, uri: this.#uri, headers }) };
  }

  #checkIsAtEnd({ sizeBytes = this.#sizeBytes }: ResponseHead, position: number): void {
    if (sizeBytes === undefined) return;
    if (sizeBytes !== (this.#sizeBytes ??= sizeBytes)) throw resourceChanged('size');
    if (position > sizeBytes) throw pastTheEnd(position, sizeBytes);
    if (position < sizeBytes) throw new HttpStatusError(RANGE_NOT_SATISFIABLE);
  }

  async #takeBody(region: Region, connection: HttpConnection, head: ResponseHead): Promise<void> {
    const { position } = region;
    const { rangeStart = position, bodyBytes } = head;
    const isFirst = !this.#firstHead;
    // A page that the application itself names is left to be sniffed. One byte is asked for only to see the headers.
    const expectsMedia = !isFirst || position > 0 || (region.spec.itemUri !== undefined && region.end !== 1);
    if (expectsMedia && rangeStart === 0 && /html/i.test(head.headers['content-type'] ?? '')) {
      const chunk = (await connection.read()) ?? new Uint8Array(0);
      refuseWebPage(chunk);
      connection.unread(chunk);
    }
    checkUnchanged({ ...(this.#firstHead ??= head), sizeBytes: this.#sizeBytes }, head);
    this.#sizeBytes ??= head.sizeBytes;
    if (position > (this.#sizeBytes ?? Infinity)) throw pastTheEnd(position, this.#sizeBytes);
    if (rangeStart > position) {
      throw new PermanentError(ErrorCode.IO_UNSPECIFIED, `the server sent from byte ${rangeStart}, not ${position}`);
    }
    const end = bodyBytes === undefined ? undefined : rangeStart + bodyBytes;
    if (head.rangeStart === undefined && end && region.end === Infinity) {
      if (isFirst && (await this.#endsAt(region, end))) this.#sizeBytes = end;
      if (end > (this.#sizeBytes ?? Infinity)) throw resourceChanged('size');
    }
    if (!isRadio(head)) await this.#skip(connection, head, rangeStart, position);
    region.body = { connection, head, start: position, end };
  }

  /**
   * CORS hides Content-Range unless the server exposes it. The length of an open range then gives the size, unless the
   * server cuts ranges short, so we ask for the rest from its last byte.
   */
  async #endsAt(region: Region, end: number): Promise<boolean> {
    const { connection, head } = await this.#connect(region, `bytes=${end - 1}-`);
    connection.close();
    return head.status === PARTIAL_CONTENT && head.bodyBytes === 1;
  }

  /** Passes over what a server sends before the position that it was asked for. A live stream goes on at its edge. */
  async #skip(connection: HttpConnection, head: ResponseHead, from: number, to: number): Promise<void> {
    for (let position = from; position < to;) {
      const chunk = await connection.read();
      if (!chunk) throw this.#sizeBytes === undefined ? pastTheEnd(to, position) : endedEarly(position);
      if (!this.#firstBytes.agreeWith(position, chunk)) {
        if (!head.mayBeLive || !this.#firstHead?.mayBeLive) throw resourceChanged('content');
        return connection.unread(this.#firstBytes.before(position).slice(), chunk);
      }
      connection.unread(chunk.subarray(to - position));
      position += chunk.length;
    }
  }
}

/** A server with ranges may still answer a request for the whole with status 200. */
function showsRanges({ status, headers, sizeBytes }: ResponseHead, position: number): boolean {
  if (status === PARTIAL_CONTENT || status === RANGE_NOT_SATISFIABLE) return true;
  return position === 0 && sizeBytes !== undefined && headers['accept-ranges'] === 'bytes';
}

/** Ranges of a compressed body cannot be decompressed, and some live servers refuse any range. */
function rangesAreUseless({ status, isCompressed, sizeBytes }: ResponseHead, position: number): boolean {
  if (status === PARTIAL_CONTENT) return isCompressed;
  return status === RANGE_NOT_SATISFIABLE && (isCompressed || (position === 0 && sizeBytes !== 0));
}

function closeConnections(region: Region): void {
  for (const connection of region.connections) connection.close();
  region.connections.clear();
  region.body = undefined;
}

function endedEarly(position: number): PlaybackError {
  return new PlaybackError(ErrorCode.IO_NETWORK_CONNECTION_FAILED, `the connection ended early, at byte ${position}`);
}
