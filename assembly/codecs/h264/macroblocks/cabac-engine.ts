import { loadU32 } from '../../../bits/big-endian';
import { CONTEXT_LINES, LPS_RANGES, STATES_AFTER_LPS, STATES_AFTER_MPS } from './tables.generated';

/** A byte for each ctxIdx, which holds its state: 2 * pStateIdx + valMPS. Only one slice is read at a time. */
const STATES = memory.data(448, 16);
/** By state, its four rangeTabLPS. */
const RANGES = memory.data(128 * 4, 16);
/** The next state: at the state after its likelier bin, and at the state's complement after the other. */
const TRANSITIONS = memory.data(256, 16) + 128;

const WINDOW_BITS = 9;
/** Puts a figure of `WINDOW_BITS` at the top of 64. */
const WINDOW_SHIFT: u64 = 55;
/** No element of a valid stream has a longer Exp-Golomb suffix. */
const MAX_SUFFIX_BITS = 24;

/**
 * The arithmetic decoder of clause 9.3.3.2. codIRange and codIOffset are kept at the top of 64 bits. Below the offset
 * come bits that were read ahead, and then a single 1 that marks their end, so that no count has to be kept.
 */
export class CabacEngine {
  range: u64 = 0;
  offset: u64 = 0;
  private next: usize = 0;
  private end: usize = 0;

  constructor() {
    for (let state = 0; state < 128; state++) {
      const index = state >> 1;
      const likelier = state & 1;
      store<u32>(RANGES + 4 * state, load<u32>(changetype<usize>(LPS_RANGES) + 4 * index));
      store<u8>(TRANSITIONS + state, 2 * STATES_AFTER_MPS[index] + likelier);
      store<u8>(TRANSITIONS + ~state, 2 * STATES_AFTER_LPS[index] + (likelier ^ i32(index == 0)));
    }
  }

  /** Clause 9.3.1.1. `table` is 0 in I slices, and else 1 + cabac_init_idc. */
  resetContexts(table: i32, qp: i32): void {
    const lines = CONTEXT_LINES[table];
    for (let context = 0; context < lines.length >> 1; context++) {
      const line = changetype<usize>(lines) + 2 * context;
      const level = min(max(((i32(load<i8>(line)) * qp) >> 4) + load<i8>(line, 1), 1), 126);
      store<u8>(STATES + context, level <= 63 ? 2 * (63 - level) : 2 * (level - 64) + 1);
    }
  }

  /** Clause 9.3.1.2. Precondition: 4 bytes at `end` may be read. */
  start(at: usize, end: usize): void {
    this.next = at;
    this.end = end;
    this.range = u64(510) << WINDOW_SHIFT;
    this.offset = ((u64(this.nextWord()) << 1) | 1) << 31;
  }

  /** Where the first byte is of which the standard's decoder has read no bit. */
  get position(): usize {
    return this.next - usize((63 - WINDOW_BITS - i32(ctz(this.offset))) >> 3);
  }

  @inline get isOverrun(): bool {
    return this.next > this.end && this.position > this.end;
  }

  /** Clause 9.3.3.2.1. */
  decide(context: i32): i32 {
    return this.decideInline(context);
  }

  /** `decide` for hot loops. It branches, as callers do on the bin anyway, which is faster than selecting. */
  @inline decideInline(context: i32): i32 {
    const state = i32(load<u8>(context, STATES));
    const offset = this.offset;
    const rare = u64((load<u32>(state << 2, RANGES) >> (u32(this.range >> 58) & 24)) & 255) << WINDOW_SHIFT;
    const likely = this.range - rare;
    if (offset < likely) {
      store<u8>(context, load<u8>(state, TRANSITIONS), STATES);
      this.renormalize(likely, offset);
      return state & 1;
    }
    store<u8>(context, load<u8>(TRANSITIONS + ~state), STATES);
    this.renormalize(rare, offset - likely);
    return ~state & 1;
  }

  /** Clause 9.3.3.2.3. */
  @inline bypass(): i32 {
    const half = this.range >> 1;
    const offset = this.offset;
    const bin = offset >= half;
    this.offset = this.refilled(select(offset - half, offset, bin) << 1);
    return i32(bin);
  }

  /** The suffix of clause 9.3.2.3. */
  bypassExpGolomb(order: i32): i32 {
    let value = 0;
    while (order < MAX_SUFFIX_BITS && this.bypass()) value += 1 << order++;
    while (order-- > 0) value += this.bypass() << order;
    return value;
  }

  /** Clause 9.3.3.2.2. After a 1, `position` is where the data goes on. */
  @inline terminate(): bool {
    const range = this.range - (u64(2) << WINDOW_SHIFT);
    if (this.offset >= range) return true;
    this.renormalize(range, this.offset);
    return false;
  }

  @inline private renormalize(range: u64, offset: u64): void {
    const shift = clz(range);
    this.range = range << shift;
    this.offset = this.refilled(offset << shift);
  }

  /** Once the mark has reached the upper half, 32 more bits take its place. */
  @inline refilled(offset: u64): u64 {
    if (u32(offset) != 0) return offset;
    return (offset & (offset - 1)) | (((u64(this.nextWord()) << 1) | 1) << (ctz(offset) - 32));
  }

  @inline private nextWord(): u32 {
    const at = this.next;
    this.next = at + 4;
    return loadU32(min(at, this.end));
  }
}
