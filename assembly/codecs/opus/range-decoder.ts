/** `tellFrac` counts in units of 1 / 2^3 bit. */
export const FRACTION_BITS = 3;

/** The range is refilled a byte at a time until it is above this. */
const MIN_RANGE: u32 = 1 << 23;
/** Of a uniform integer, only this many top bits are range coded. The rest are raw. */
const MAX_CODED_UNIFORM_BITS = 8;

/**
 * The entropy decoder that SILK and CELT share, RFC 6716 section 4.1. Symbols are read from the start of a frame and raw
 * bits from its end. Past either end it reads zeros, as the format requires, so any input is safe.
 */
export class RangeDecoder {
  /** The frame's size, less what `shrink` took. */
  sizeBytes: i32 = 0;
  /** The width of the interval. After a frame it equals the encoder's, and CELT seeds its noise with it. */
  range: u32 = 0;
  /** A uniform integer was out of its range, which no encoder writes. */
  isCorrupt: bool = false;

  private start: usize = 0;
  /** The distance from the coded value up to the top of the interval, less one. */
  private value: u32 = 0;
  private positionBytes: i32 = 0;
  private lastByte: u32 = 0;
  /** The width of one count, from `decode` to `update`. */
  private step: u32 = 0;
  private consumedBits: i32 = 0;
  private rawPositionBytes: i32 = 0;
  private rawWindow: u32 = 0;
  private rawWindowBits: i32 = 0;

  /** Starts on a frame, section 4.1.1. */
  reset(start: usize, sizeBytes: i32): void {
    this.start = start;
    this.sizeBytes = sizeBytes;
    this.isCorrupt = false;
    this.positionBytes = 0;
    this.rawPositionBytes = 0;
    this.rawWindow = 0;
    this.rawWindowBits = 0;
    this.consumedBits = 9;
    this.lastByte = this.nextByte();
    this.narrow(127 - (this.lastByte >> 1), 128);
  }

  /** Gives up the frame's last bytes, which hold a redundant CELT frame. Precondition: no raw bit has been read. */
  shrink(byteCount: i32): void {
    this.sizeBytes = max(this.sizeBytes - byteCount, 0);
  }

  /** Where the next symbol lies among `total` counts, which is from 1 to 2^16. `update` must follow. */
  @inline decode(total: u32): u32 {
    this.step = this.range / total;
    return total - min(this.value / this.step + 1, total);
  }

  /** `decode` for a total of 2^`totalBits`. */
  @inline decodeBin(totalBits: u32): u32 {
    const total = u32(1) << totalBits;
    this.step = this.range >> totalBits;
    return total - min(this.value / this.step + 1, total);
  }

  /** Consumes the symbol whose counts run from `low` up to `high`. Precondition: they hold what `decode` gave. */
  update(low: u32, high: u32, total: u32): void {
    const above = this.step * (total - high);
    this.narrow(this.value - above, low > 0 ? this.step * (high - low) : this.range - above);
  }

  /** A flag that is set with a probability of 1 / 2^`logP`, section 4.1.3.2. */
  readBit(logP: u32): bool {
    const width = this.range >> logP;
    const isSet = this.value < width;
    this.narrow(isSet ? this.value : this.value - width, isSet ? width : this.range - width);
    return isSet;
  }

  /**
   * A symbol of an inverse cumulative distribution out of 2^`totalBits`, section 4.1.3.3.
   *
   * Precondition: `table` points to bytes that fall to 0.
   */
  readIcdf(table: usize, totalBits: u32 = 8): i32 {
    const step = this.range >> totalBits;
    const value = this.value;
    let symbol = 0;
    let top = this.range;
    let bottom = step * load<u8>(table);
    while (value < bottom) {
      top = bottom;
      bottom = step * load<u8>(table + ++symbol);
    }
    this.narrow(value - bottom, top - bottom);
    return symbol;
  }

  /** One of `count` equally likely integers from 0, section 4.1.5. Precondition: `count` is at least 1. */
  readUniform(count: u32): u32 {
    const largest = count - 1;
    const rawBits = max(32 - i32(clz(largest)) - MAX_CODED_UNIFORM_BITS, 0);
    const total = (largest >> rawBits) + 1;
    const top = this.decode(total);
    this.update(top, top + 1, total);
    if (rawBits == 0) return top;

    const result = (top << rawBits) | this.readRawBits(rawBits);
    if (result > largest) this.isCorrupt = true;
    return min(result, largest);
  }

  /** Bits from the end of the frame, section 4.1.4. Precondition: `count` is from 0 to 25. */
  readRawBits(count: i32): u32 {
    let window = this.rawWindow;
    let windowBits = this.rawWindowBits;
    for (; windowBits < count; windowBits += 8) {
      const position = this.sizeBytes - ++this.rawPositionBytes;
      if (position >= 0) window |= u32(load<u8>(this.start + position)) << windowBits;
    }
    this.rawWindow = window >> count;
    this.rawWindowBits = windowBits - count;
    this.consumedBits += count;
    return window & ((1 << count) - 1);
  }

  /** The bits used so far, rounded up, section 4.1.6.1. */
  @inline tell(): i32 {
    return this.consumedBits - 32 + i32(clz(this.range));
  }

  /** The bits used so far in eighths, rounded up, section 4.1.6.2. */
  tellFrac(): i32 {
    let log = 32 - i32(clz(this.range));
    let mantissaQ15 = this.range >> (log - 16);
    // Each squaring gives one more bit of the logarithm.
    for (let bit = 0; bit < FRACTION_BITS; bit++) {
      mantissaQ15 = (mantissaQ15 * mantissaQ15) >> 15;
      const carry = mantissaQ15 >> 16;
      log = (log << 1) | carry;
      mantissaQ15 >>= carry;
    }
    return (this.consumedBits << FRACTION_BITS) - log;
  }

  /** Counts the whole frame as used, as CELT's silence flag does. */
  skipToEnd(): void {
    this.consumedBits += (this.sizeBytes << 3) - this.tell();
  }

  @inline private nextByte(): u32 {
    const position = this.positionBytes++;
    return position < this.sizeBytes ? load<u8>(this.start + position) : 0;
  }

  /** Takes a new interval and renormalizes it, section 4.1.2.1. The coded value lags the bytes by one bit. */
  @inline private narrow(value: u32, range: u32): void {
    while (range <= MIN_RANGE) {
      const byte = this.nextByte();
      const bits = ((this.lastByte << 8) | byte) >> 1;
      value = ((value << 8) + (~bits & 0xff)) & 0x7fffffff;
      range <<= 8;
      this.lastByte = byte;
      this.consumedBits += 8;
    }
    this.value = value;
    this.range = range;
  }
}
