/** Views of an instance's memory that stay valid when it grows. Do not keep one across a call into WASM. */
export class WasmMemory {
  readonly #memory: WebAssembly.Memory;
  #buffer!: ArrayBuffer;
  #u8!: Uint8Array;
  #i32!: Int32Array;
  #f64!: Float64Array;

  constructor(memory: WebAssembly.Memory) {
    this.#memory = memory;
    this.#renew();
  }

  get buffer(): ArrayBuffer {
    this.#renewIfGrown();
    return this.#buffer;
  }

  get u8(): Uint8Array {
    this.#renewIfGrown();
    return this.#u8;
  }

  get i32(): Int32Array {
    this.#renewIfGrown();
    return this.#i32;
  }

  get f64(): Float64Array {
    this.#renewIfGrown();
    return this.#f64;
  }

  /** A view, not a copy. */
  bytesAt(pointer: number, sizeBytes: number): Uint8Array {
    return new Uint8Array(this.buffer, pointer, sizeBytes);
  }

  /** Growth detaches the old buffer, which empties its views. That is far cheaper to test than `memory.buffer`. */
  #renewIfGrown(): void {
    if (this.#u8.length === 0) this.#renew();
  }

  #renew(): void {
    this.#buffer = this.#memory.buffer;
    this.#u8 = new Uint8Array(this.#buffer);
    this.#i32 = new Int32Array(this.#buffer);
    this.#f64 = new Float64Array(this.#buffer);
  }
}
