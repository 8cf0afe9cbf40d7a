import { MAX_BAND_LINES } from './layout';
import { DOUBLED_MASKS, HADAMARD_ORDERS, MERGED_MASKS } from './tables.generated';

const HALF_ROOT: f32 = 0.70710678;
const scratch = memory.data(MAX_BAND_LINES << 2, 16);

/**
 * A band's trade of time against frequency, RFC 6716 section 4.3.4.5. In the frame, the lines of its blocks alternate.
 * As coded, Haar steps have merged or halved the blocks, and they follow one another. A mask has a bit for each block.
 */
export class BandResolution {
  codedBlockCount: i32 = 1;
  private lineCount: i32 = 0;
  private frameBlockCount: i32 = 1;

  set(lineCount: i32, frameBlockCount: i32, change: i32): void {
    this.lineCount = lineCount;
    this.frameBlockCount = frameBlockCount;
    // Blocks are halved only while their length is even.
    const halvings = min(-change, ctz(lineCount) - ctz(frameBlockCount));
    this.codedBlockCount = change > 0 ? frameBlockCount >> change : frameBlockCount << halvings;
  }

  toCoded(lines: usize): void {
    const coded = this.codedBlockCount;
    for (let stride = 1; stride * coded < this.frameBlockCount; stride <<= 1) haar(lines, this.lineCount, stride);
    for (let stride = this.frameBlockCount; stride < coded; stride <<= 1) haar(lines, this.lineCount, stride);
    if (coded > 1) this.reorder(lines, true);
  }

  toFrame(lines: usize): void {
    const coded = this.codedBlockCount;
    if (coded > 1) this.reorder(lines, false);
    for (let stride = coded >> 1; stride >= this.frameBlockCount; stride >>= 1) haar(lines, this.lineCount, stride);
    for (let stride = 1; stride * coded < this.frameBlockCount; stride <<= 1) haar(lines, this.lineCount, stride);
  }

  maskToCoded(mask: i32): i32 {
    for (let count = this.frameBlockCount; count > this.codedBlockCount; count >>= 1) {
      mask = i32(unchecked(MERGED_MASKS[mask & 15])) | (i32(unchecked(MERGED_MASKS[(mask >> 4) & 15])) << 2);
    }
    for (let count = this.frameBlockCount; count < this.codedBlockCount; count <<= 1) mask |= mask << count;
    return mask;
  }

  maskToFrame(mask: i32): i32 {
    for (let count = this.codedBlockCount >> 1; count >= this.frameBlockCount; count >>= 1) mask |= mask >> count;
    for (let count = this.codedBlockCount; count < this.frameBlockCount; count <<= 1) {
      mask = unchecked(DOUBLED_MASKS[mask & 15]);
    }
    return mask & ((1 << this.frameBlockCount) - 1);
  }

  /** The parts of a long block are coded in the order of their sequency. */
  @inline private reorder(lines: usize, isToCoded: bool): void {
    const count = max(this.codedBlockCount, this.frameBlockCount);
    const blockBytes = (this.lineCount >> ctz(count)) << 2;
    memory.copy(scratch, lines, this.lineCount << 2);
    for (let block = 0; block < count; block++) {
      const place = this.frameBlockCount == 1 ? i32(unchecked(HADAMARD_ORDERS[count - 2 + block])) : block;
      let alternating = block << 2;
      for (let at = place * blockBytes, end = at + blockBytes; at < end; at += 4, alternating += count << 2) {
        if (isToCoded) store<f32>(lines + at, load<f32>(scratch + alternating));
        else store<f32>(lines + alternating, load<f32>(scratch + at));
      }
    }
  }
}

/** Replaces lines that are `stride` apart with their sum and difference. Precondition: 2 * `stride` divides `count`. */
function haar(lines: usize, count: i32, stride: i32): void {
  const gains = f32x4.splat(HALF_ROOT);
  const strideBytes = stride << 2;
  const end = lines + (count << 2);
  if (stride >= 4) {
    for (; lines < end; lines += strideBytes) {
      for (const runEnd = lines + strideBytes; lines < runEnd; lines += 16) {
        const a = f32x4.mul(v128.load(lines), gains);
        const b = f32x4.mul(v128.load(lines + strideBytes), gains);
        v128.store(lines, f32x4.add(a, b));
        v128.store(lines + strideBytes, f32x4.sub(a, b));
      }
    }
    return;
  }
  const signs = stride == 1 ? f32x4(1, -1, 1, -1) : f32x4(1, 1, -1, -1);
  for (; lines + 16 <= end; lines += 16) {
    const own = f32x4.mul(v128.load(lines), gains);
    const partners = stride == 1 ? v128.shuffle<f32>(own, own, 1, 0, 3, 2) : v128.shuffle<f32>(own, own, 2, 3, 0, 1);
    v128.store(lines, f32x4.add(partners, f32x4.mul(own, signs)));
  }
  if (lines == end) return;
  const a = load<f32>(lines) * HALF_ROOT;
  const b = load<f32>(lines, 4) * HALF_ROOT;
  store<f32>(lines, a + b);
  store<f32>(lines, a - b, 4);
}
