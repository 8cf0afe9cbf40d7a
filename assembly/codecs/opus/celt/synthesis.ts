import { Lanes } from '../../lanes';
import { Imdct } from '../../transforms/imdct';
import { overlapAdd } from '../../transforms/windows';
import { FrameLayout, MAX_FRAMES, MAX_SIZE_SHIFT, SHORT_FRAMES, SPECTRUM_BYTES } from './layout';
import { SLOPE } from './window';

/** Enough for the post-filter, and for concealment to find a pitch. */
export const HISTORY_FRAMES = 1536;
const SHORT_BYTES = SHORT_FRAMES << 2;
/** The end of a block, which waits for the next one to cancel its aliasing. */
const TAIL_BYTES = SHORT_BYTES / 2;
/** The history moves back to the start of its buffer only when this much has been added. */
const SLACK_FRAMES = 4 * MAX_FRAMES;
const FULL_SCALE: f64 = 32768;
const EMPHASIS: f32 = 0.8500061035;
/** An output below this is forgotten, or it would decay into denormal numbers, which are slow, and stay there. */
const FAINTEST: f32 = 1e-20;

const transforms = new StaticArray<Imdct>(MAX_SIZE_SHIFT + 1);
for (let shift = 0; shift <= MAX_SIZE_SHIFT; shift++)
  transforms[shift] = new Imdct(SHORT_FRAMES << shift, 1 / FULL_SCALE);
const blockLines = memory.data(SPECTRUM_BYTES, 16);

/** One output channel's way from lines to sound, RFC 6716 section 4.3.7. */
export class ChannelSynthesis {
  private readonly buffer: StaticArray<f32> = new StaticArray<f32>(HISTORY_FRAMES + SLACK_FRAMES + SHORT_FRAMES);
  private position: i32 = HISTORY_FRAMES;
  private lastOutput: f32 = 0;

  /** Where the frame is made. The history precedes it, and it has room for the longest frame and 2.5 ms more. */
  @inline get sound(): usize {
    return changetype<usize>(this.buffer) + (this.position << 2);
  }

  reset(): void {
    this.position = HISTORY_FRAMES;
    this.lastOutput = 0;
    memory.fill(changetype<usize>(this.buffer), 0, (HISTORY_FRAMES << 2) + TAIL_BYTES);
  }

  transform(lines: usize, layout: FrameLayout): void {
    const blockCount = layout.blockCount;
    if (blockCount > 1) {
      separateBlocks(blockLines, lines, blockCount);
      lines = blockLines;
    }
    const imdct = transforms[blockCount > 1 ? 0 : layout.sizeShift];
    for (let at = 0; at < blockCount * SHORT_BYTES; at += SHORT_BYTES) {
      const start = this.sound + at;
      imdct.transform(start + TAIL_BYTES, lines + at);
      overlapAdd(start, start, start + TAIL_BYTES, SLOPE);
    }
  }

  /** De-emphasizes the frame into `target`, section 4.3.7.2, and makes it history. */
  emit(target: usize, frameCount: i32): void {
    const last = deemphasize(target, this.sound, frameCount, this.lastOutput);
    this.lastOutput = abs(last) < FAINTEST ? 0 : last;
    this.position += frameCount;
    if (this.position + MAX_FRAMES <= HISTORY_FRAMES + SLACK_FRAMES) return;
    memory.copy(changetype<usize>(this.buffer), this.sound - (HISTORY_FRAMES << 2), (HISTORY_FRAMES << 2) + TAIL_BYTES);
    this.position = HISTORY_FRAMES;
  }
}

/** From alternating lines to one block after another. Precondition: there are 2, 4 or 8 blocks. */
function separateBlocks(target: usize, lines: usize, blockCount: i32): void {
  const rowBytes = blockCount << 2;
  for (const end = target + SHORT_BYTES; target < end; target += 16, lines += 4 * rowBytes) {
    if (blockCount == 2) {
      v128.store(target, Lanes.evens(v128.load(lines), v128.load(lines, 16)));
      v128.store(target, Lanes.odds(v128.load(lines), v128.load(lines, 16)), SHORT_BYTES);
      continue;
    }
    for (let block = 0; block < blockCount; block += 4) {
      const a = lines + (block << 2);
      const c = a + 2 * rowBytes;
      const first = target + block * SHORT_BYTES;
      Lanes.storeTransposed(
        first,
        SHORT_BYTES,
        v128.load(a),
        v128.load(a + rowBytes),
        v128.load(c),
        v128.load(c + rowBytes),
      );
    }
  }
}

/** y[n] = x[n] + a y[n - 1]. Each vector is filtered by itself, and then takes in the last. Returns the last output. */
function deemphasize(target: usize, source: usize, frameCount: i32, last: f32): f32 {
  const zero = f32x4.splat(0);
  const once = f32x4.splat(EMPHASIS);
  const twice = f32x4.mul(once, once);
  const square = EMPHASIS * EMPHASIS;
  const powers = f32x4(EMPHASIS, square, square * EMPHASIS, square * square);
  let carried = f32x4.splat(last);
  for (let at = 0; at < frameCount << 2; at += 16) {
    let y = v128.load(source + at);
    y = f32x4.add(y, f32x4.mul(v128.shuffle<f32>(zero, y, 3, 4, 5, 6), once));
    y = f32x4.add(y, f32x4.mul(v128.shuffle<f32>(zero, y, 2, 3, 4, 5), twice));
    y = f32x4.add(y, f32x4.mul(carried, powers));
    v128.store(target + at, y);
    carried = v128.shuffle<f32>(y, y, 3, 3, 3, 3);
  }
  return f32x4.extract_lane(carried, 0);
}
