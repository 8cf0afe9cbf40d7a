// Which speaker each element of a frame feeds, clauses 1.6.3.5 and 4.5.1.2.
import { BitReader } from '../../bits/bit-reader';
import { overLimit } from '../audio-codec';
import { ElementType, MAX_CHANNELS } from './syntax';

/** Where an element sits. Odd roles are pairs. */
enum Role {
  FRONT_SINGLE,
  FRONT_PAIR,
  SIDE_SINGLE,
  SIDE_PAIR,
  BACK_SINGLE,
  BACK_PAIR,
  LFE,
  TOP_PAIR,
}

/** In WAV order. All but the centres, the LFE and `OTHER` are pairs. */
enum Speakers {
  FRONT,
  CENTRE,
  LFE,
  BACK,
  INNER_FRONT,
  BACK_CENTRE,
  SIDE,
  OTHER,
}

const NO_TAG = -1;

/** By channelConfiguration. Encoders use 7 for the usual 7.1, though the standard has its second pair in front. */
const CONFIGURATIONS: StaticArray<StaticArray<Role>> = [
  [],
  [Role.FRONT_SINGLE],
  [Role.FRONT_PAIR],
  [Role.FRONT_SINGLE, Role.FRONT_PAIR],
  [Role.FRONT_SINGLE, Role.FRONT_PAIR, Role.BACK_SINGLE],
  [Role.FRONT_SINGLE, Role.FRONT_PAIR, Role.BACK_PAIR],
  [Role.FRONT_SINGLE, Role.FRONT_PAIR, Role.BACK_PAIR, Role.LFE],
  [Role.FRONT_SINGLE, Role.FRONT_PAIR, Role.SIDE_PAIR, Role.BACK_PAIR, Role.LFE],
  [],
  [],
  [],
  [Role.FRONT_SINGLE, Role.FRONT_PAIR, Role.SIDE_PAIR, Role.BACK_SINGLE, Role.LFE],
  [Role.FRONT_SINGLE, Role.FRONT_PAIR, Role.SIDE_PAIR, Role.BACK_PAIR, Role.LFE],
  [],
  [Role.FRONT_SINGLE, Role.FRONT_PAIR, Role.BACK_PAIR, Role.LFE, Role.TOP_PAIR],
  [],
];

/** The elements that a frame should hold, and the output channel of each. It is empty while that is not known. */
export class ChannelLayout {
  channelCount: i32 = 0;
  elementCount: i32 = 0;
  private readonly roles: StaticArray<Role> = new StaticArray<Role>(MAX_CHANNELS);
  private readonly tags: StaticArray<i32> = new StaticArray<i32>(MAX_CHANNELS);
  private readonly outputs: StaticArray<i32> = new StaticArray<i32>(MAX_CHANNELS);
  /** A bit for each element that the current frame has filled. */
  private claimed: i32 = 0;

  clear(): void {
    this.channelCount = this.elementCount = 0;
  }

  /** Leaves it empty for a configuration that lists no elements. Precondition: `configuration` is below 16. */
  setConfiguration(configuration: i32): void {
    const roles = CONFIGURATIONS[configuration];
    this.clear();
    for (let i = 0; i < roles.length; i++) this.add(roles[i], NO_TAG);
    this.assignOutputs();
  }

  /** program_config_element, clause 4.4.1.1. */
  readProgramConfig(reader: BitReader): bool {
    reader.skip(4 + 2 + 4); // The tag, and an object type and rate that repeat the stream's.
    const frontCount = reader.read(4);
    const sideCount = reader.read(4);
    const backCount = reader.read(4);
    const lfeCount = reader.read(2);
    const dataCount = reader.read(3);
    const couplingCount = reader.read(4);
    if (reader.readFlag()) reader.skip(4); // mono_mixdown
    if (reader.readFlag()) reader.skip(4); // stereo_mixdown
    if (reader.readFlag()) reader.skip(3); // matrix_mixdown
    this.clear();
    for (let i = 0; i < frontCount; i++) this.add(Role.FRONT_SINGLE + reader.read(1), reader.read(4));
    for (let i = 0; i < sideCount; i++) this.add(Role.SIDE_SINGLE + reader.read(1), reader.read(4));
    for (let i = 0; i < backCount; i++) this.add(Role.BACK_SINGLE + reader.read(1), reader.read(4));
    for (let i = 0; i < lfeCount; i++) this.add(Role.LFE, reader.read(4));
    reader.skip(4 * dataCount + 5 * couplingCount);
    reader.alignToByte();
    reader.skip(8 * reader.read(8)); // The comment.
    if (this.channelCount > MAX_CHANNELS) return overLimit('it has more than 8 channels');
    this.assignOutputs();
    return true;
  }

  /** Adds an element that nothing has described, where it usually sits. Call `assignOutputs` after the last. */
  addGuess(type: ElementType): void {
    const front = type == ElementType.PAIR ? Role.FRONT_PAIR : Role.FRONT_SINGLE;
    const back = type == ElementType.PAIR ? Role.BACK_PAIR : Role.BACK_SINGLE;
    this.add(type == ElementType.LFE ? Role.LFE : this.count(front, 0) ? back : front, NO_TAG);
  }

  assignOutputs(): void {
    let output = 0;
    for (let speakers = 0; speakers <= Speakers.OTHER; speakers++) {
      for (let element = 0; element < this.elementCount; element++) {
        if (this.speakersOf(element) != speakers) continue;
        this.outputs[element] = output;
        output += 1 + (this.roles[element] & 1);
      }
    }
  }

  startFrame(): void {
    this.claimed = 0;
  }

  /**
   * The first output channel of a frame's next element, or -1 if there is no place for it. Encoders are careless with
   * tags, and some code the LFE as a single channel, so the nearest match serves.
   */
  claim(type: ElementType, tag: i32): i32 {
    let best = -1;
    let bestScore = 0;
    for (let element = 0; element < this.elementCount; element++) {
      const role = this.roles[element];
      if (this.claimed & (1 << element) || bool(role & 1) != (type == ElementType.PAIR)) continue;
      const score = (role == Role.LFE) != (type == ElementType.LFE) ? 1 : this.tags[element] != tag ? 2 : 3;
      if (score <= bestScore) continue;
      best = element;
      bestScore = score;
    }
    if (best < 0) return -1;
    this.claimed |= 1 << best;
    return this.outputs[best];
  }

  /** Past `MAX_CHANNELS` it only counts. */
  private add(role: Role, tag: i32): void {
    this.channelCount += 1 + (role & 1);
    if (this.channelCount > MAX_CHANNELS) return;
    this.roles[this.elementCount] = role;
    this.tags[this.elementCount++] = tag;
  }

  /** Elements are listed from the front centre outwards and backwards. */
  private speakersOf(element: i32): Speakers {
    // FFmpeg's encoder gives itself away by listing the centre second. It lists in WAV order, whatever the roles say.
    if (this.elementCount > 1 && this.isFrontPairThenCentre) return Speakers.OTHER;
    const role = this.roles[element];
    const laterCount = this.count(role, element + 1);
    const isFirst = this.count(role, 0) == laterCount + 1;
    switch (role) {
      case Role.FRONT_SINGLE:
        return isFirst ? Speakers.CENTRE : Speakers.OTHER;
      case Role.FRONT_PAIR:
        return laterCount ? Speakers.INNER_FRONT : Speakers.FRONT;
      case Role.SIDE_PAIR:
        return Speakers.SIDE;
      case Role.BACK_PAIR:
        return laterCount ? Speakers.SIDE : Speakers.BACK;
      case Role.BACK_SINGLE:
        return Speakers.BACK_CENTRE;
      case Role.LFE:
        return isFirst ? Speakers.LFE : Speakers.OTHER;
      default:
        return Speakers.OTHER;
    }
  }

  private get isFrontPairThenCentre(): bool {
    return this.tags[0] != NO_TAG && this.roles[0] == Role.FRONT_PAIR && this.roles[1] == Role.FRONT_SINGLE;
  }

  private count(role: Role, firstElement: i32): i32 {
    let count = 0;
    for (let element = firstElement; element < this.elementCount; element++) count += i32(this.roles[element] == role);
    return count;
  }
}
