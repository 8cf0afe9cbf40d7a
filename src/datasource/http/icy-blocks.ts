const BYTES_PER_LENGTH_STEP = 16;

/**
 * Takes the metadata out of the body of one radio response. After every `intervalBytes` of sound comes a length byte,
 * and then a block of 16 times as many bytes.
 */
export class IcyBlocks {
  readonly #intervalBytes: number;
  readonly #onBlock: ((block: Uint8Array) => void) | undefined;
  #pending: Uint8Array = new Uint8Array();
  #soundBytesLeft: number;
  #block: Uint8Array | undefined;
  #filledBytes = 0;

  constructor(intervalBytes: number, onBlock?: (block: Uint8Array) => void) {
    this.#intervalBytes = this.#soundBytesLeft = intervalBytes;
    this.#onBlock = onBlock;
  }

  /** Only after `nextSound` has run dry. */
  add(chunk: Uint8Array): void {
    this.#pending = chunk;
  }

  /** It stops short of a block, so that each is reported just when all the sound before it has been given out. */
  nextSound(): Uint8Array | undefined {
    while (this.#pending.length && !this.#soundBytesLeft) this.#readBlock();
    const sound = this.#take(this.#soundBytesLeft);
    this.#soundBytesLeft -= sound.length;
    return sound.length ? sound : undefined;
  }

  #readBlock(): void {
    const block = (this.#block ??= new Uint8Array(this.#take(1)[0] * BYTES_PER_LENGTH_STEP));
    const part = this.#take(block.length - this.#filledBytes);
    block.set(part, this.#filledBytes);
    this.#filledBytes += part.length;
    if (this.#filledBytes < block.length) return;
    this.#block = undefined;
    this.#filledBytes = 0;
    this.#soundBytesLeft = this.#intervalBytes;
    if (block.length) this.#onBlock?.(block);
  }

  #take(maxBytes: number): Uint8Array {
    const taken = this.#pending.subarray(0, maxBytes);
    this.#pending = this.#pending.subarray(taken.length);
    return taken;
  }
}
