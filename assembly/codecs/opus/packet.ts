import { malformed } from '../audio-codec';

export const FRAMES_PER_MS = 48;
export const MAX_PACKET_FRAMES = 120 * FRAMES_PER_MS;
const MAX_CODED_FRAMES = 48;
const MAX_FRAME_BYTES = 1275;
/** A size from here on takes a second byte. */
const TWO_BYTE_SIZE = 252;
const FIRST_HYBRID_CONFIGURATION = 12;
const FIRST_CELT_CONFIGURATION = 16;
const SUPER_WIDEBAND = 3;

export enum Mode {
  NONE,
  SILK,
  HYBRID,
  CELT,
}

/** The two low bits of the first byte. */
enum Code {
  ONE_FRAME = 0,
  TWO_EQUAL_FRAMES = 1,
  TWO_FRAMES = 2,
  COUNTED_FRAMES = 3,
}

/** One stream's packet, RFC 6716 section 3. To keep them apart from frames of sound, its parts are "coded frames". */
export class Packet {
  mode: Mode = Mode.NONE;
  /** From 0 to 4: narrow, medium, wide, super-wide and full. */
  bandwidth: i32 = 0;
  isStereo: bool = false;
  /** The frames of sound in each coded frame. */
  frameLength: i32 = 0;
  /** The frames of sound in all, or 0 if even that could not be read. */
  frameCount: i32 = 0;
  codedFrameCount: i32 = 0;
  /** The coded frames follow one another from `payload`. */
  readonly sizesBytes: StaticArray<i32> = new StaticArray<i32>(MAX_CODED_FRAMES);
  payload: usize = 0;
  /** After the padding. */
  end: usize = 0;

  /** What is neither read nor claimed by a coded frame or by padding. Negative if the packet claims too much. */
  private freeBytes: i32 = 0;

  /** A self-delimited packet (appendix B) states its last size too, and may end before `limit`. Fails through `malformed`. */
  read(start: usize, limit: usize, isSelfDelimited: bool): bool {
    this.frameCount = 0;
    if (start == limit) return malformed('one of its streams is missing');
    this.payload = start;
    this.freeBytes = i32(limit - start);
    const first = this.readByte();
    this.setConfiguration(first >> 3);
    this.isStereo = (first & 4) != 0;
    const code = first & 3;
    const counter = code == Code.COUNTED_FRAMES ? this.readByte() : 0;
    const count = code == Code.COUNTED_FRAMES ? counter & 0x3f : min(code + 1, 2);
    if (count == 0) return malformed('it has no frames');
    if (count * this.frameLength > MAX_PACKET_FRAMES) return malformed('it lasts more than 120 ms');
    this.codedFrameCount = count;
    this.frameCount = count * this.frameLength;
    if (counter & 0x40) this.claimPadding();

    const statedCount = code == Code.TWO_FRAMES || counter & 0x80 ? count - 1 : 0;
    for (let i = 0; i < statedCount; i++) this.claim(i, this.readSize());
    const sharedBytes = isSelfDelimited ? this.readSize() : max(this.freeBytes, 0) / (count - statedCount);
    for (let i = statedCount; i < count; i++) this.claim(i, sharedBytes);
    if (this.freeBytes < 0) return malformed('it is shorter than its frames');
    if (sharedBytes > MAX_FRAME_BYTES) return malformed('a frame of it has more than 1275 bytes');
    if (this.freeBytes > 0 && !isSelfDelimited) return malformed('its frames are not of equal size');
    this.end = limit - this.freeBytes;
    return true;
  }

  /** Table 2. */
  private setConfiguration(configuration: i32): void {
    if (configuration < FIRST_HYBRID_CONFIGURATION) {
      this.mode = Mode.SILK;
      this.bandwidth = configuration >> 2;
      this.frameLength = max(20 * (configuration & 3), 10) * FRAMES_PER_MS;
    } else if (configuration < FIRST_CELT_CONFIGURATION) {
      this.mode = Mode.HYBRID;
      this.bandwidth = SUPER_WIDEBAND + ((configuration >> 1) & 1);
      this.frameLength = (10 * FRAMES_PER_MS) << (configuration & 1);
    } else {
      // CELT has no medium band.
      const row = (configuration - FIRST_CELT_CONFIGURATION) >> 2;
      this.mode = Mode.CELT;
      this.bandwidth = row ? row + 1 : 0;
      this.frameLength = ((5 * FRAMES_PER_MS) / 2) << (configuration & 3);
    }
  }

  private claim(index: i32, sizeBytes: i32): void {
    this.sizesBytes[index] = sizeBytes;
    this.freeBytes -= sizeBytes;
  }

  /** 255 stands for 254 bytes and a further count. */
  private claimPadding(): void {
    for (let count = 255; count == 255;) {
      count = this.readByte();
      this.freeBytes -= min(count, 254);
    }
  }

  private readSize(): i32 {
    const low = this.readByte();
    return low < TWO_BYTE_SIZE ? low : low + 4 * this.readByte();
  }

  private readByte(): i32 {
    return --this.freeBytes < 0 ? 0 : load<u8>(this.payload++);
  }
}
