// Elements, RFC 8794 sections 4 to 7.
import type { ExtractorInput } from '../extractor.js';
import { decodeUtf8OrLatin1, untilZero } from '../metadata/text-encodings.js';
import { MAX_CHILDREN, MAX_DESCENDANTS } from './limits.js';

const MAX_ID_BYTES = 4;
const MAX_SIZE_BYTES = 8;

export interface ElementHeader {
  readonly id: number;
  /** Where the body starts. */
  readonly start: number;
  /** `Infinity` if the size is unknown. */
  readonly end: number;
}

/** The header at the input's position, in positions of the input. `undefined` at junk and at the end. */
export async function peekHeader(input: ExtractorInput): Promise<ElementHeader | undefined> {
  const header = headerAt(await input.peek(MAX_ID_BYTES + MAX_SIZE_BYTES), 0);
  return header && { id: header.id, start: input.position + header.start, end: input.position + header.end };
}

/** Reads the whole body. `undefined` if the input ends first. Precondition: its size was checked against a limit. */
export async function loadElement(input: ExtractorInput, header: ElementHeader): Promise<Element | undefined> {
  const { id, start, end } = header;
  input.seek(start);
  if (end > (input.sizeBytes ?? Infinity) || (await input.fill(end - start)) < end - start) return undefined;
  return new Element(id, await input.readExactly(end - start, 'an element'));
}

/** An element in memory. Its children end at the first that is malformed, and one that is missing is `undefined`. */
export class Element {
  readonly id: number;
  readonly body: Uint8Array;
  /** Of the elements that are kept, shared by all within the outermost. */
  #tally = { count: 0 };
  #children: Element[] | undefined;

  constructor(id: number, body: Uint8Array) {
    this.id = id;
    this.body = body;
  }

  /** Keeps nothing, for parents with very many children. */
  *walk(): Generator<Element> {
    const { body } = this;
    for (let header = headerAt(body, 0); header && header.end <= body.length; header = headerAt(body, header.end)) {
      yield new Element(header.id, body.subarray(header.start, header.end));
    }
  }

  all(id: number): Element[] {
    return this.#list().filter((child) => child.id === id);
  }

  find(id: number): Element | undefined {
    return this.#list().find((child) => child.id === id);
  }

  bytes(id: number): Uint8Array | undefined {
    return this.find(id)?.body;
  }

  unsigned(id: number): number | undefined {
    const bytes = this.bytes(id);
    return bytes && bytes.length <= MAX_SIZE_BYTES ? bigEndian(bytes, 0, bytes.length) : undefined;
  }

  /** Only a finite one. */
  float(id: number): number | undefined {
    const bytes = this.bytes(id);
    if (bytes?.length !== 4 && bytes?.length !== 8) return undefined;
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    const value = bytes.length === 4 ? view.getFloat32(0) : view.getFloat64(0);
    return Number.isFinite(value) ? value : undefined;
  }

  /** Only one that is not empty. */
  text(id: number): string | undefined {
    const bytes = this.bytes(id);
    return (bytes && decodeUtf8OrLatin1(untilZero(bytes))) || undefined;
  }

  #list(): Element[] {
    if (this.#children) return this.#children;
    const children: Element[] = [];
    for (const child of this.walk()) {
      if (children.length === MAX_CHILDREN || ++this.#tally.count > MAX_DESCENDANTS) break;
      child.#tally = this.#tally;
      children.push(child);
    }
    return (this.#children = children);
  }
}

function headerAt(bytes: Uint8Array, offset: number): ElementHeader | undefined {
  const idBytes = widthAt(bytes, offset);
  const sizeOffset = offset + idBytes;
  const sizeBytes = widthAt(bytes, sizeOffset);
  const start = sizeOffset + sizeBytes;
  if (idBytes > MAX_ID_BYTES || sizeBytes > MAX_SIZE_BYTES || start > bytes.length) return undefined;
  const mask = 0xff >> sizeBytes;
  let bodyBytes = bytes[sizeOffset] & mask;
  let isUnknown = bodyBytes === mask;
  for (let at = sizeOffset + 1; at < start; at++) {
    bodyBytes = 256 * bodyBytes + bytes[at];
    isUnknown &&= bytes[at] === 0xff;
  }
  return { id: bigEndian(bytes, offset, sizeOffset), start, end: isUnknown ? Infinity : start + bodyBytes };
}

/** Of the variable-size integer at `offset`. It is 9 where none starts. */
function widthAt(bytes: Uint8Array, offset: number): number {
  return Math.clz32(bytes[offset] ?? 0) - 23;
}

function bigEndian(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) value = 256 * value + bytes[at];
  return value;
}
