// Clauses 2.4.1.7 and 2.4.2.7.
import { BitReader } from '../../../bits/bit-reader';
import { malformed } from '../../audio-codec';
import { FrameHeader, MAX_CHANNELS } from '../header';
import { BandKind, BandLayout, bandLayoutOf, GRANULE_LINES, SUBBAND_LINES, WINDOW_COUNT } from './bands';

export enum BlockType {
  NORMAL = 0,
  START = 1,
  SHORT = 2,
  STOP = 3,
}

export const REGION_COUNT = 3;
/** The long bands in the first region, where the stream does not say. */
const IMPLIED_REGION_BANDS = 8;

/** How one granule of one channel is coded. */
export class Granule {
  /** Of its scale factors and lines. */
  sizeBits: i32 = 0;
  globalGain: i32 = 0;
  scaleFactorCompression: i32 = 0;
  /** scfsi: from bit 3 down, the partitions that keep the scale factors of the granule before. */
  keptPartitions: i32 = 0;
  blockType: BlockType = BlockType.NORMAL;
  /** The lowest subbands, which are normal blocks whatever the type: 0, or in a mixed block 2 (at 8 kHz, 4). */
  normalSubbands: i32 = 0;
  bands: BandLayout = bandLayoutOf(0, BandKind.LONG);
  /** In lines. The last is the end of the big values. */
  readonly regionEnds: StaticArray<i32> = new StaticArray<i32>(REGION_COUNT);
  readonly regionTables: StaticArray<i32> = new StaticArray<i32>(REGION_COUNT);
  readonly windowGains: StaticArray<i32> = new StaticArray<i32>(WINDOW_COUNT);
  hasPreEmphasis: bool = false;
  hasCoarseScale: bool = false;
  quadTable: i32 = 0;

  read(reader: BitReader, header: FrameHeader): bool {
    this.sizeBits = reader.read(12);
    const pairLines = 2 * reader.read(9);
    this.globalGain = reader.read(8);
    this.scaleFactorCompression = reader.read(header.isLowRate ? 9 : 4);
    const isSwitched = reader.readFlag();
    if (isSwitched) this.readSwitchedBlock(reader, header.rateIndex);
    else this.readNormalBlock(reader, header.rateIndex);
    this.regionEnds[0] = min(this.regionEnds[0], pairLines);
    this.regionEnds[1] = min(this.regionEnds[1], pairLines);
    this.regionEnds[2] = pairLines;
    this.hasPreEmphasis = !header.isLowRate && reader.readFlag();
    this.hasCoarseScale = reader.readFlag();
    this.quadTable = reader.read(1);
    if (isSwitched && this.blockType == BlockType.NORMAL) return malformed('it has a forbidden block type');
    return pairLines <= GRANULE_LINES || malformed('it has more than 576 lines');
  }

  private readNormalBlock(reader: BitReader, rateIndex: i32): void {
    const bands = bandLayoutOf(rateIndex, BandKind.LONG);
    this.bands = bands;
    this.blockType = BlockType.NORMAL;
    this.normalSubbands = 0;
    for (let region = 0; region < REGION_COUNT; region++) this.regionTables[region] = reader.read(5);
    const firstBands = reader.read(4) + 1;
    this.regionEnds[0] = bands.firstLine(firstBands);
    this.regionEnds[1] = bands.firstLine(min(firstBands + reader.read(3) + 1, bands.count));
  }

  private readSwitchedBlock(reader: BitReader, rateIndex: i32): void {
    this.blockType = reader.read(2);
    const isMixed = reader.readFlag();
    const isShort = this.blockType == BlockType.SHORT;
    const mixed = bandLayoutOf(rateIndex, BandKind.MIXED);
    const switchLine = mixed.firstLine(mixed.longCount);
    this.bands = bandLayoutOf(rateIndex, !isShort ? BandKind.LONG : isMixed ? BandKind.MIXED : BandKind.SHORT);
    this.normalSubbands = isMixed ? switchLine / SUBBAND_LINES : 0;
    for (let region = 0; region < 2; region++) this.regionTables[region] = reader.read(5);
    for (let window = 0; window < WINDOW_COUNT; window++) this.windowGains[window] = reader.read(3);
    this.regionEnds[0] = isShort ? switchLine : this.bands.firstLine(IMPLIED_REGION_BANDS);
    this.regionEnds[1] = GRANULE_LINES;
  }
}

export class SideInfo {
  /** How far before the frame's own main data its granules start. */
  backBytes: i32 = 0;
  /** Of all granules. */
  sizeBits: i32 = 0;
  granuleCount: i32 = 0;
  private readonly granules: StaticArray<Granule> = new StaticArray<Granule>(2 * MAX_CHANNELS);

  constructor() {
    for (let i = 0; i < this.granules.length; i++) this.granules[i] = new Granule();
  }

  granule(index: i32, channel: i32): Granule {
    return this.granules[MAX_CHANNELS * index + channel];
  }

  /** Reads to its end even if it is malformed, since later frames may need the main data after it. */
  read(reader: BitReader, header: FrameHeader): bool {
    const channelCount = header.channelCount;
    this.granuleCount = header.isLowRate ? 1 : 2;
    this.backBytes = reader.read(header.isLowRate ? 8 : 9);
    const privateBits = header.isLowRate ? channelCount : channelCount == 1 ? 5 : 3;
    reader.skip(privateBits);
    if (!header.isLowRate) {
      for (let channel = 0; channel < channelCount; channel++) this.granule(1, channel).keptPartitions = reader.read(4);
    }
    let isValid = true;
    this.sizeBits = 0;
    for (let index = 0; index < this.granuleCount; index++) {
      for (let channel = 0; channel < channelCount; channel++) {
        const granule = this.granule(index, channel);
        if (!granule.read(reader, header)) isValid = false;
        this.sizeBits += granule.sizeBits;
      }
    }
    return isValid;
  }
}
