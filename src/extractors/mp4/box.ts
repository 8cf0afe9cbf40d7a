import { ErrorCode, malformedContainer, PlaybackError, unsupportedContainer } from '../../model/errors.js';
import { tooMany } from '../../model/limits.js';
import { fourLettersAt, parseBoxHeader, unsignedAt } from './box-header.js';
import { MAX_BOXES } from './limits.js';

/** A box in memory. */
export class Box {
  readonly type: string;
  readonly body: Uint8Array;
  #children: Box[] | undefined;
  /** Of the boxes that were found so far, shared by all within the outermost. */
  #tally = { count: 0 };

  /** `children` stand in for those in the body. */
  constructor(type: string, body: Uint8Array, children?: Box[]) {
    this.#children = children;
    this.type = type;
    this.body = body;
  }

  /** One that overruns this box ends with it, and what is no box ends the list. */
  get children(): readonly Box[] {
    if (this.#children) return this.#children;
    const children: Box[] = [];
    for (let offset = 0, header; (header = parseBoxHeader(this.body, offset)); offset += header.sizeBytes) {
      if (++this.#tally.count > MAX_BOXES) {
        throw unsupportedContainer(tooMany('boxes within a box', MAX_BOXES));
      }
      children.push(
        this.inner(header.type, this.body.subarray(offset + header.headerBytes, offset + header.sizeBytes)),
      );
    }
    return (this.#children = children);
  }

  /** A box made of a part of this one's body. */
  inner(type: string, body: Uint8Array): Box {
    const box = new Box(type, body);
    box.#tally = this.#tally;
    return box;
  }

  /** The first descendant along a path of types. */
  find(type: string, ...rest: string[]): Box | undefined {
    const child = this.children.find((box) => box.type === type);
    return rest.length ? child?.find(rest[0], ...rest.slice(1)) : child;
  }

  findAll(type: string): Box[] {
    return this.children.filter((box) => box.type === type);
  }

  require(type: string): Box {
    const child = this.find(type);
    if (!child) throw malformedContainer(`the ${this.type} box has no ${type} box`);
    return child;
  }

  fields(): FieldReader {
    return new FieldReader(this);
  }

  /** The fields of a full box, after its version and flags. */
  versionedFields(): FieldReader {
    return new FieldReader(this).readVersion();
  }
}

/** Reads the body of a box from its start. Reading past its end is a `PlaybackError`. */
export class FieldReader {
  version = 0;
  flags = 0;
  readonly #box: Box;
  #offset = 0;

  constructor(box: Box) {
    this.#box = box;
  }

  get leftBytes(): number {
    return this.#box.body.length - this.#offset;
  }

  /** The size of the times and offsets that version 1 of a box widens. */
  get wideBytes(): number {
    return this.version === 1 ? 8 : 4;
  }

  readVersion(): this {
    this.version = this.unsigned(1);
    this.flags = this.unsigned(3);
    return this;
  }

  skip(sizeBytes: number): this {
    if (sizeBytes > this.leftBytes) throw malformedContainer(`the ${this.#box.type} box is too short for its fields`);
    this.#offset += sizeBytes;
    return this;
  }

  unsigned(sizeBytes: number): number {
    return unsignedAt(this.#box.body, this.skip(sizeBytes).#offset - sizeBytes, sizeBytes);
  }

  /** `sizeBytes` is 4 or 8. */
  signed(sizeBytes: number): number {
    const high = this.unsigned(4) | 0;
    return sizeBytes === 4 ? high : high * 2 ** 32 + this.unsigned(4);
  }

  /** `undefined` for all ones, which stands for a duration that is not known. */
  duration(): number | undefined {
    const ticks = this.signed(this.wideBytes);
    if (ticks === -1) return undefined;
    return this.wideBytes === 4 ? ticks >>> 0 : Math.max(0, ticks);
  }

  float64(): number {
    const { buffer, byteOffset } = this.bytes(8);
    return new DataView(buffer).getFloat64(byteOffset);
  }

  fourLetters(): string {
    return fourLettersAt(this.bytes(4), 0);
  }

  /** A view, not a copy. */
  bytes(sizeBytes: number): Uint8Array {
    return this.#box.body.subarray(this.#offset, this.skip(sizeBytes).#offset);
  }

  /** The bytes before the next zero, which is passed too. */
  untilZero(): Uint8Array {
    const end = this.#box.body.indexOf(0, this.#offset);
    return this.bytes(end < 0 ? Infinity : end + 1 - this.#offset).subarray(0, -1);
  }

  /** For short fields that are ASCII by their definition. */
  ascii(maxBytes: number): string {
    return String.fromCharCode(...this.bytes(Math.min(maxBytes, this.leftBytes))).split('\0')[0];
  }

  /** What is left, as a box whose children can be looked up. */
  rest(): Box {
    return this.#box.inner(this.#box.type, this.bytes(this.leftBytes));
  }
}

/** The result of `parse`, or `undefined` if the input is malformed. For parts that the rest can do without. */
export function unlessMalformed<T>(parse: () => T): T | undefined {
  try {
    return parse();
  } catch (thrown) {
    if (thrown instanceof PlaybackError && thrown.errorCode === ErrorCode.PARSING_CONTAINER_MALFORMED) return undefined;
    throw thrown;
  }
}
