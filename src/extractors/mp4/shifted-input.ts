import type { DataAccess } from '../../datasource/data-source.js';
import type { ExtractorInput } from '../extractor.js';

/** An input without its first bytes. What was put before a finished file has not changed the offsets in it. */
export class ShiftedInput implements ExtractorInput {
  readonly #input: ExtractorInput;
  readonly #origin: number;

  constructor(input: ExtractorInput, origin: number) {
    this.#input = input;
    this.#origin = origin;
  }

  get position(): number {
    return this.#input.position - this.#origin;
  }

  get sizeBytes(): number | undefined {
    const { sizeBytes } = this.#input;
    return sizeBytes === undefined ? undefined : sizeBytes - this.#origin;
  }

  get access(): DataAccess {
    return this.#input.access;
  }

  peek(minBytes: number): Promise<Uint8Array> {
    return this.#input.peek(minBytes);
  }

  fill(minBytes: number): Promise<number> {
    return this.#input.fill(minBytes);
  }

  peekInto(target: Uint8Array): number {
    return this.#input.peekInto(target);
  }

  readExactly(sizeBytes: number, what: string): Promise<Uint8Array> {
    return this.#input.readExactly(sizeBytes, what);
  }

  seek(position: number): void {
    this.#input.seek(position + this.#origin);
  }

  keepFrom(position: number | undefined): void {
    this.#input.keepFrom(position === undefined ? undefined : position + this.#origin);
  }
}
