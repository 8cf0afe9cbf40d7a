import { BitReader } from '../../../bits/bit-reader';
import { ByteBuffer, PADDING_BYTES } from '../../../bits/byte-buffer';
import { findStartCode } from '../../../extractors/elementary/video/start-code-scan';

const START_CODE_BYTES = 3;
const VECTOR_BYTES = 16;

/** Walks the NAL units of a sample in the byte stream format, ITU-T H.264 annex B. */
export class Units {
  /** nal_unit_type of the present unit, and whether its nal_ref_idc is above 0. */
  type: i32 = 0;
  isReference: bool = false;
  /** The present unit after its header, as it is sent. */
  payload: usize = 0;
  payloadBytes: i32 = 0;
  readonly sample: ByteBuffer = new ByteBuffer();
  private nextStartCode: i32 = -1;
  private readonly unescaped: ByteBuffer = new ByteBuffer();
  private readonly bits: BitReader = new BitReader();

  /** Precondition: `sample` holds that many bytes. */
  reset(sizeBytes: i32): void {
    this.sample.sizeBytes = sizeBytes;
    this.nextStartCode = findStartCode(this.sample.start, 0, sizeBytes - START_CODE_BYTES);
  }

  /** Moves to the next unit, if there is one. */
  next(): bool {
    if (this.nextStartCode < 0) return false;
    const start = this.sample.start;
    const header = this.nextStartCode + START_CODE_BYTES;
    this.nextStartCode = findStartCode(start, header + 1, this.sample.sizeBytes - START_CODE_BYTES);
    const end = this.nextStartCode < 0 ? this.sample.sizeBytes : this.nextStartCode;
    this.type = load<u8>(start + header) & 0x1f;
    this.isReference = (load<u8>(start + header) & 0x60) != 0;
    this.payload = start + header + 1;
    this.payloadBytes = end - header - 1;
    return true;
  }

  /** The present unit's payload without emulation prevention (clause 7.4.1) and trailing zeros. Zeros follow it. */
  open(): BitReader {
    const target = this.unescaped.reserve(this.payloadBytes);
    let sizeBytes = unescape(target, this.payload, this.payloadBytes);
    while (sizeBytes > 0 && load<u8>(target + sizeBytes - 1) == 0) sizeBytes--;
    memory.fill(target + sizeBytes, 0, PADDING_BYTES);
    this.bits.reset(target, sizeBytes);
    return this.bits;
  }
}

/** Copies all but the 3 of each `00 00 03`, and returns the count. Precondition: both have 18 bytes of padding. */
function unescape(target: usize, source: usize, sizeBytes: i32): i32 {
  let count = 0;
  for (let at = 0; at < sizeBytes;) {
    const bytes = v128.load(source + at);
    const third = v128.xor(v128.load(source + at, 2), i8x16.splat(3));
    const matches = i8x16.bitmask(i8x16.eq(v128.or(v128.or(bytes, v128.load(source + at, 1)), third), i8x16.splat(0)));
    v128.store(target + count, bytes);
    if (matches && at + ctz(matches) + 2 < sizeBytes) {
      store<u16>(target + count + ctz(matches), 0);
      count += ctz(matches) + 2;
      at += ctz(matches) + 3;
    } else {
      count += min(VECTOR_BYTES, sizeBytes - at);
      at += VECTOR_BYTES;
    }
  }
  return count;
}
