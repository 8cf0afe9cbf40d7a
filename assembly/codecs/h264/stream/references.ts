import { MarkingCommands, Operation } from './commands';
import { Marking, Picture } from './picture';
import { MAX_REFERENCE_FRAMES, Sps } from './sps';

/** The pictures that are used for reference, and their marking, ITU-T H.264 clause 8.2.5. */
export class References {
  count: i32 = 0;
  /** frame_num of the present picture. */
  frameNumber: i32 = 0;
  frameNumberMask: i32 = 0;
  private maxCount: i32 = 1;
  /** In decoding order. */
  private readonly pictures: StaticArray<Picture | null> = new StaticArray<Picture | null>(MAX_REFERENCE_FRAMES);

  /** Precondition: `index` is below `count`. */
  at(index: i32): Picture {
    return changetype<Picture>(this.pictures[index]);
  }

  startPicture(sps: Sps, frameNumber: i32): void {
    this.frameNumber = frameNumber;
    this.frameNumberMask = (1 << sps.frameNumberBits) - 1;
    this.maxCount = sps.maxReferenceCount;
  }

  /** How far a short-term picture's PicNum (clause 8.2.4.1) lies below the present one's. */
  ageOf(picture: Picture): i32 {
    return (this.frameNumber - picture.frameNumber) & this.frameNumberMask;
  }

  shortTerm(frameNumber: i32): Picture | null {
    for (let i = this.count - 1; i >= 0; i--) {
      const picture = this.at(i);
      if (picture.marking == Marking.ShortTerm && picture.frameNumber == (frameNumber & this.frameNumberMask)) {
        return picture;
      }
    }
    return null;
  }

  longTerm(index: i32): Picture | null {
    for (let i = 0; i < this.count; i++) {
      const picture = this.at(i);
      if (picture.marking == Marking.LongTerm && picture.longTermIndex == index) return picture;
    }
    return null;
  }

  /** Takes in the present picture. The sliding window also makes room where the commands have failed to. */
  add(picture: Picture, commands: MarkingCommands | null): void {
    picture.marking = Marking.ShortTerm;
    picture.frameNumber = this.frameNumber;
    if (commands) for (let i = 0; i < commands.count; i++) this.carryOut(commands, i, picture);
    while (this.count >= this.maxCount) this.drop(this.oldest());
    this.pictures[this.count++] = picture;
  }

  clear(): void {
    while (this.count) this.drop(this.at(0));
  }

  /** Clause 8.2.5.4. After a start at a recovery point, commands may name pictures that were never seen. */
  private carryOut(commands: MarkingCommands, i: i32, present: Picture): void {
    const index = commands.indices[i];
    const named = this.shortTerm(this.frameNumber - commands.distances[i] - 1);
    switch (commands.operations[i]) {
      case Operation.DropShortTerm:
        this.drop(named);
        break;
      case Operation.DropLongTerm:
        this.drop(this.longTerm(index));
        break;
      case Operation.MakeLongTerm:
        if (named) this.makeLongTerm(named, index);
        break;
      case Operation.LimitLongTerm:
        this.dropLongTermFrom(index);
        break;
      case Operation.DropAll:
        this.clear();
        present.frameNumber = 0;
        break;
      default:
        this.makeLongTerm(present, index);
    }
  }

  private makeLongTerm(picture: Picture, index: i32): void {
    this.drop(this.longTerm(index));
    picture.marking = Marking.LongTerm;
    picture.longTermIndex = index;
  }

  private dropLongTermFrom(index: i32): void {
    for (let i = this.count - 1; i >= 0; i--) {
      const picture = this.at(i);
      if (picture.marking == Marking.LongTerm && picture.longTermIndex >= index) this.drop(picture);
    }
  }

  /** Clause 8.2.5.3. Only a faulty stream has no short-term picture to give up. */
  private oldest(): Picture {
    for (let i = 0; i < this.count; i++) if (this.at(i).marking == Marking.ShortTerm) return this.at(i);
    return this.at(0);
  }

  private drop(picture: Picture | null): void {
    if (!picture) return;
    picture.marking = Marking.Unused;
    let keptCount = 0;
    for (let i = 0; i < this.count; i++) if (this.at(i) != picture) this.pictures[keptCount++] = this.at(i);
    this.pictures[keptCount] = null;
    this.count = keptCount;
  }
}
