import { BitReader } from '../../bits/bit-reader';
import { malformed, overLimit } from '../audio-codec';
import { ChannelLayout } from './channel-layout';
import { ChannelStream } from './channel-stream';
import { CouplingChannel } from './coupling';
import { NoiseSource } from './noise';
import { JointStereo } from './stereo';
import { ElementType, MAX_CHANNELS } from './syntax';

const TAG_COUNT = 16;
/** extension_type */
const SBR_DATA = 13;
const SBR_DATA_WITH_CRC = 14;
const SBR_CRC_BITS = 10;

/** A single channel, a pair or an LFE. */
export class ChannelElement {
  type: ElementType = ElementType.SINGLE;
  tag: i32 = 0;
  /** Its first channel in `RawDataBlock.streams`. */
  firstStream: i32 = 0;
  /** Its first channel in the output. The decoder sets it. */
  firstOutput: i32 = 0;
  /** Where its SBR data lies in the sample. The end is 0 if it has none. */
  sbrStartBits: i32 = 0;
  sbrEndBits: i32 = 0;

  @inline get channelCount(): i32 {
    return this.type == ElementType.PAIR ? 2 : 1;
  }
}

/** raw_data_block, clause 4.4.2.1. Reading one touches no filterbank, so a corrupt block can be dropped whole. */
export class RawDataBlock {
  elementCount: i32 = 0;
  readonly elements: StaticArray<ChannelElement> = new StaticArray<ChannelElement>(MAX_CHANNELS);
  readonly streams: StaticArray<ChannelStream> = new StaticArray<ChannelStream>(MAX_CHANNELS);
  /** A bit for the tag of each coupling channel in the block. */
  couplingTags: i32 = 0;
  /** By tag. Few streams have any, so each is made when it is first met. */
  readonly couplings: StaticArray<CouplingChannel | null> = new StaticArray<CouplingChannel | null>(TAG_COUNT);
  /** Empty unless the block has a program config. */
  program: ChannelLayout = new ChannelLayout();
  readonly noise: NoiseSource = new NoiseSource();
  private readonly stereo: JointStereo = new JointStereo();
  private streamCount: i32 = 0;
  /** The element to which SBR data would belong. */
  private sbrOwner: ChannelElement | null = null;

  constructor() {
    for (let i = 0; i < MAX_CHANNELS; i++) {
      this.elements[i] = new ChannelElement();
      this.streams[i] = new ChannelStream();
    }
  }

  read(reader: BitReader, rateIndex: i32): bool {
    this.elementCount = this.streamCount = this.couplingTags = 0;
    this.sbrOwner = null;
    this.program.clear();
    for (let type = reader.read(3); type != ElementType.END && !reader.isOverrun; type = reader.read(3)) {
      if (!this.readElement(reader, type, rateIndex) && !reader.isOverrun) return false;
    }
    reader.alignToByte();
    return !reader.isOverrun || malformed('it is cut short');
  }

  private readElement(reader: BitReader, type: ElementType, rateIndex: i32): bool {
    switch (type) {
      case ElementType.COUPLING:
        return this.readCoupling(reader, rateIndex);
      case ElementType.PROGRAM_CONFIG:
        return this.program.readProgramConfig(reader);
      case ElementType.DATA:
        skipDataStream(reader);
        return true;
      case ElementType.FILL:
        this.readFill(reader);
        return true;
      default:
        return this.readChannels(reader, type, rateIndex);
    }
  }

  private readChannels(reader: BitReader, type: ElementType, rateIndex: i32): bool {
    const first = this.streamCount;
    this.streamCount += type == ElementType.PAIR ? 2 : 1;
    if (this.streamCount > MAX_CHANNELS) return overLimit('it has more than 8 channels');
    const element = this.elements[this.elementCount++];
    element.type = type;
    element.tag = reader.read(4);
    element.firstStream = first;
    element.sbrEndBits = 0;
    this.sbrOwner = type == ElementType.LFE ? null : element;
    if (type == ElementType.PAIR) return this.readPair(reader, this.streams[first], this.streams[first + 1], rateIndex);
    return this.streams[first].read(reader, rateIndex, this.noise, null);
  }

  private readPair(reader: BitReader, left: ChannelStream, right: ChannelStream, rateIndex: i32): bool {
    const common = reader.readFlag() ? left.ownInfo : null;
    if (common && !(common.read(reader, rateIndex) && this.stereo.readMask(reader, common.bandCount))) return false;
    if (!left.read(reader, rateIndex, this.noise, common)) return false;
    if (!right.read(reader, rateIndex, this.noise, common)) return false;
    if (common) this.stereo.apply(left, right);
    return true;
  }

  /** SBR data builds on earlier frames, so it is only located here, and read once the block is known to be whole. */
  private readFill(reader: BitReader): void {
    let sizeBytes = reader.read(4);
    if (sizeBytes == 15) sizeBytes += reader.read(8) - 1;
    const endBits = reader.positionBits + 8 * sizeBytes;
    const type = sizeBytes ? reader.read(4) : 0;
    const owner = this.sbrOwner;
    if (owner != null && (type == SBR_DATA || type == SBR_DATA_WITH_CRC)) {
      owner.sbrStartBits = reader.positionBits + (type == SBR_DATA_WITH_CRC ? SBR_CRC_BITS : 0);
      owner.sbrEndBits = endBits;
    }
    reader.positionBits = endBits;
  }

  private readCoupling(reader: BitReader, rateIndex: i32): bool {
    this.sbrOwner = null;
    const tag = reader.read(4);
    if (this.couplingTags & (1 << tag)) return malformed('two coupling channels have the same tag');
    this.couplingTags |= 1 << tag;
    if (!this.couplings[tag]) this.couplings[tag] = new CouplingChannel();
    return this.couplings[tag]!.read(reader, rateIndex, this.noise);
  }
}

function skipDataStream(reader: BitReader): void {
  reader.skip(4); // The tag.
  const isAligned = reader.readFlag();
  let sizeBytes = reader.read(8);
  if (sizeBytes == 255) sizeBytes += reader.read(8);
  if (isAligned) reader.alignToByte();
  reader.skip(8 * sizeBytes);
}
