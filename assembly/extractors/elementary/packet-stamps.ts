/** Bits of a packet's flags. */
export const HAS_TIME = 1;
export const DATA_ALIGNED = 2;
export const RANDOM_ACCESS = 4;

/** A reader asks about the last few bytes only, so older stamps can no longer matter. A power of two. */
const CAPACITY = 4;

/** What a PES header says of the first access unit that starts at or after `position` in the elementary stream. */
export class PacketStamp {
  position: i64 = 0;
  timeUs: f64 = 0;
  flags: i32 = 0;
}

/** The stamps that no access unit has taken yet, oldest first. */
export class PacketStamps {
  private readonly ring: StaticArray<PacketStamp> = new StaticArray<PacketStamp>(CAPACITY);
  private first: i32 = 0;
  private count: i32 = 0;

  constructor() {
    for (let index = 0; index < CAPACITY; index++) this.ring[index] = new PacketStamp();
  }

  push(position: i64, timeUs: f64, flags: i32): void {
    if (this.count == CAPACITY) this.shift();
    const stamp = this.at(this.count++);
    stamp.position = position;
    stamp.timeUs = timeUs;
    stamp.flags = flags;
  }

  @inline hasUpTo(position: i64): bool {
    return this.count > 0 && this.at(0).position <= position;
  }

  /** Drops the stamps at or before `position` and lends the last of them. Precondition: `hasUpTo(position)`. */
  takeUpTo(position: i64): PacketStamp {
    let stamp = this.shift();
    while (this.hasUpTo(position)) stamp = this.shift();
    return stamp;
  }

  clear(): void {
    this.count = 0;
  }

  @inline private at(index: i32): PacketStamp {
    return unchecked(this.ring[(this.first + index) & (CAPACITY - 1)]);
  }

  private shift(): PacketStamp {
    const stamp = this.at(0);
    this.first = (this.first + 1) & (CAPACITY - 1);
    this.count--;
    return stamp;
  }
}
