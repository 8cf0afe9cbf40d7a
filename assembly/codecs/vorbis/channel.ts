import { FloorData } from './floor';

/** One channel's part of a packet, and what it keeps for the next. */
export class Channel {
  readonly floorData: FloorData = new FloorData();
  /** Without a floor it is silent. It may still have a residue, for a channel that it is coupled with. */
  hasFloor: bool = false;
  hasResidue: bool = false;
  private current: StaticArray<f32>;
  private previous: StaticArray<f32>;

  constructor(longLines: i32) {
    this.current = new StaticArray<f32>(longLines);
    this.previous = new StaticArray<f32>(longLines);
  }

  /** The spectrum, and then its transform. */
  @inline get block(): usize {
    return changetype<usize>(this.current);
  }

  @inline get previousBlock(): usize {
    return changetype<usize>(this.previous);
  }

  advance(): void {
    const free = this.previous;
    this.previous = this.current;
    this.current = free;
  }
}
