// The messages of an SEI unit, which ITU-T H.264 clause 7.3.2.3 and H.265 clause 7.3.5 lay out alike.

const EXTENDED = 0xff;

/** Walks the messages of one unit where it lies, passing over emulation prevention. */
export class SeiMessages {
  /** Of the present message. */
  type: i32 = 0;
  private leftBytes: i32 = 0;
  private at: usize = 0;
  private end: usize = 0;
  private zeroCount: i32 = 0;

  /** `messages` follows the unit's header. Precondition: `sizeBytes <= MAX_SAMPLE_BYTES`. */
  reset(messages: usize, sizeBytes: i32): void {
    this.at = messages;
    this.end = messages + max(sizeBytes, 0);
    this.leftBytes = this.zeroCount = 0;
  }

  /** Moves to the next message, if there is one. */
  next(): bool {
    for (; this.leftBytes > 0 && this.at < this.end; this.leftBytes--) this.readByte();
    this.type = this.readNumber();
    this.leftBytes = this.readNumber();
    return this.at < this.end;
  }

  /** Copies up to `maxBytes` of the present message's payload, and returns the count. */
  readPayload(target: usize, maxBytes: i32): i32 {
    const wantedBytes = min(maxBytes, this.leftBytes);
    let count = 0;
    while (count < wantedBytes && this.at < this.end) store<u8>(target + count++, this.readByte());
    this.leftBytes -= count;
    return count;
  }

  private readNumber(): i32 {
    let value = 0;
    let part: i32;
    do value += part = this.readByte();
    while (part == EXTENDED);
    return value;
  }

  /** Zero past the end. */
  private readByte(): i32 {
    if (this.zeroCount >= 2 && this.at < this.end && load<u8>(this.at) == 3) {
      this.at++;
      this.zeroCount = 0;
    }
    const byte = this.at < this.end ? <i32>load<u8>(this.at++) : 0;
    this.zeroCount = byte == 0 ? this.zeroCount + 1 : 0;
    return byte;
  }
}
