import { BitReader } from '../../../bits/bit-reader';
import { Borders } from './borders';
import { FRAME_SLOTS } from './subbands';

export const MAX_ENVELOPES = 5;
/** The bits of bs_frame_class. */
const VARIABLE_END = 1;
const VARIABLE_START = 2;

/** sbr_grid: how a frame is divided in time, in QMF slots. Clause 4.6.18.3.3. */
export class TimeGrid {
  readonly envelopes: Borders = new Borders();
  /** A bit for each envelope that has the high frequency resolution. */
  highResolutions: i32 = 0;
  /** The first envelope of the second noise floor, if there are two. */
  noiseSplit: i32 = 0;
  /** The envelope that starts at a transient, or -1. It may be the first of the next frame. */
  transient: i32 = -1;
  /** Such a frame always has steps of 1.5 dB. */
  isSingleFixed: bool = false;

  @inline get noiseCount(): i32 {
    return min(2, this.envelopes.count);
  }

  @inline isHighResolution(envelope: i32): bool {
    return (this.highResolutions & (1 << envelope)) != 0;
  }

  read(reader: BitReader): bool {
    const frameClass = reader.read(2);
    this.transient = -1;
    this.isSingleFixed = false;
    return frameClass ? this.readVariable(reader, frameClass) : this.readFixed(reader);
  }

  private readFixed(reader: BitReader): bool {
    const count = 1 << reader.read(2);
    this.envelopes.start(0);
    for (let i = 1; i <= count; i++) this.envelopes.add((i * FRAME_SLOTS) / count);
    this.highResolutions = -reader.read(1);
    this.noiseSplit = count >> 1;
    this.isSingleFixed = count == 1;
    return count <= MAX_ENVELOPES;
  }

  private readVariable(reader: BitReader, frameClass: i32): bool {
    this.readBorders(reader, frameClass);
    const count = this.envelopes.count;
    const pointer = reader.read(32 - clz(count));
    this.highResolutions = 0;
    for (let i = 0; i < count; i++) {
      this.highResolutions |= reader.read(1) << (frameClass == VARIABLE_END ? count - 1 - i : i);
    }
    if (frameClass & VARIABLE_END) {
      this.noiseSplit = count - max(pointer - 1, 1);
      if (pointer > 0) this.transient = count + 1 - pointer;
    } else {
      this.noiseSplit = pointer == 0 ? 1 : pointer == 1 ? count - 1 : pointer - 1;
      if (pointer > 1) this.transient = pointer - 1;
    }
    return count <= MAX_ENVELOPES && pointer <= count + 1 && this.envelopes.isRising;
  }

  private readBorders(reader: BitReader, frameClass: i32): void {
    const envelopes = this.envelopes;
    const startBits = frameClass & VARIABLE_START ? 2 : 0;
    const endBits = frameClass & VARIABLE_END ? 2 : 0;
    envelopes.start(2 * reader.read(startBits));
    const end = FRAME_SLOTS + 2 * reader.read(endBits);
    const leadingCount = reader.read(startBits);
    const trailingCount = reader.read(endBits);
    for (let i = 0; i < leadingCount; i++) envelopes.add(envelopes.last + lengthOf(reader.read(2)));
    // These lengths count back from the end, so the earliest envelope's comes last.
    const trailing = reader.read(2 * trailingCount);
    let edge = end;
    for (let i = 0; i < trailingCount; i++) edge -= lengthOf(trailing >> (2 * i));
    for (let i = 0; i < trailingCount; i++) {
      envelopes.add(edge);
      edge += lengthOf(trailing >> (2 * i));
    }
    envelopes.add(end);
  }
}

function lengthOf(code: i32): i32 {
  return 4 * (code & 3) + 4;
}
