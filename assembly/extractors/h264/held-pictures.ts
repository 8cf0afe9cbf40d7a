/** A picture may be shown after this many that follow it: 16 frames as fields, and its own second field. */
const MAX_REORDER_COUNT = 33;
const CAPACITY = MAX_REORDER_COUNT + 1;

export class HeldPicture {
  sizeBytes: i32 = 0;
  flags: i32 = 0;
  orderCount: i32 = 0;
  durationUs: f64 = 0;
  /** Right as far as the pictures so far tell. */
  timeUs: f64 = 0;
}

/**
 * Pictures in decoding order, whose times are yet to settle. A picture's time is the length of all that are shown before
 * it, which holds whatever the steps between order counts.
 */
export class HeldPictures {
  count: i32 = 0;
  /** Where all the pictures so far end. */
  endTimeUs: f64 = 0;
  private readonly ring: StaticArray<HeldPicture> = new StaticArray<HeldPicture>(CAPACITY);
  private first: i32 = 0;

  constructor() {
    for (let index = 0; index < CAPACITY; index++) this.ring[index] = new HeldPicture();
  }

  get isFull(): bool {
    return this.count == CAPACITY;
  }

  /** Precondition: it is not full, and the order counts of all that it holds are of one run. */
  push(sizeBytes: i32, flags: i32, orderCount: i32, durationUs: f64): void {
    let timeUs = this.endTimeUs;
    for (let index = 0; index < this.count; index++) {
      const earlier = this.at(index);
      if (earlier.orderCount <= orderCount) continue;
      timeUs -= earlier.durationUs;
      earlier.timeUs += durationUs;
    }
    const picture = this.at(this.count++);
    picture.sizeBytes = sizeBytes;
    picture.flags = flags;
    picture.orderCount = orderCount;
    picture.durationUs = durationUs;
    picture.timeUs = timeUs;
    this.endTimeUs += durationUs;
  }

  /** Lends the oldest. Precondition: there is one. */
  shift(): HeldPicture {
    const picture = this.at(0);
    this.first = (this.first + 1) % CAPACITY;
    this.count--;
    return picture;
  }

  private at(index: i32): HeldPicture {
    return this.ring[(this.first + index) % CAPACITY];
  }
}
