// The side information of the bit allocation, clauses 5.4.3.30 to 5.4.3.57.
import { BitReader } from '../../bits/bit-reader';
import { malformed } from '../audio-codec';
import { Channel } from './channel';
import { Coupling } from './coupling';
import { FrameHeader } from './frame-header';
import { BAND_COUNT } from './syntax';
import { FAST_DECAYS, FAST_GAINS, FLOORS, KNEES, LINE_BANDS, SLOW_DECAYS, SLOW_GAINS } from './tables.generated';

const enum DeltaMode {
  Reuse,
  New,
  None,
  Reserved,
}

/** What csnroffst and fsnroffst of 0 stand for. */
const LOWEST_SNR_OFFSET = -960;
const LOWEST_LEAK = 768;
/** 6 dB. */
const DELTA_STEP = 128;

export class AllocationParameters {
  slowDecay: i32 = 0;
  fastDecay: i32 = 0;
  slowGain: i32 = 0;
  knee: i32 = 0;
  floor: i32 = 0;
  /** If all SNR offsets are 0, no line has bits (clause 7.2.2.1.1). */
  hasBits: bool = false;

  constructor(
    private readonly header: FrameHeader,
    private readonly channels: StaticArray<Channel>,
    private readonly coupling: Coupling,
  ) {}

  read(reader: BitReader, isFirstBlock: bool): bool {
    const hasModel = reader.readFlag();
    if (hasModel) this.readModel(reader);
    const hasOffsets = reader.readFlag();
    if (hasOffsets) this.readOffsets(reader);
    const hasLeaks = this.coupling.isInUse && reader.readFlag();
    if (hasLeaks) readLeaks(reader, this.coupling.channel);
    if (isFirstBlock && !(hasModel && hasOffsets && hasLeaks == this.coupling.isInUse)) {
      return malformed('its first block lacks parameters of the bit allocation');
    }
    if (hasModel || hasOffsets) {
      for (let i = 0; i < this.header.channelCount; i++) this.channels[i].isStale = true;
      this.coupling.channel.isStale = true;
    }
    return !reader.readFlag() || this.readAllDeltas(reader);
  }

  private readModel(reader: BitReader): void {
    this.slowDecay = SLOW_DECAYS[reader.read(2)] >> i16(this.header.rateShift);
    this.fastDecay = FAST_DECAYS[reader.read(2)] >> i16(this.header.rateShift);
    this.slowGain = SLOW_GAINS[reader.read(2)];
    this.knee = KNEES[reader.read(2)];
    this.floor = FLOORS[reader.read(3)];
  }

  private readOffsets(reader: BitReader): void {
    const coarseOffset = reader.read(6);
    this.hasBits = false;
    if (this.coupling.isInUse) this.readOffset(reader, this.coupling.channel, coarseOffset);
    for (let i = 0; i < this.header.channelCount; i++) this.readOffset(reader, this.channels[i], coarseOffset);
  }

  private readOffset(reader: BitReader, channel: Channel, coarseOffset: i32): void {
    const offset = (coarseOffset << 4) + reader.read(4);
    if (offset > 0) this.hasBits = true;
    channel.snrOffset = LOWEST_SNR_OFFSET + 4 * offset;
    channel.fastGain = FAST_GAINS[reader.read(3)];
  }

  private readAllDeltas(reader: BitReader): bool {
    const coupling = this.coupling;
    if (coupling.isInUse) coupling.channel.deltaMode = reader.read(2);
    for (let i = 0; i < this.header.fullChannelCount; i++) this.channels[i].deltaMode = reader.read(2);
    if (coupling.isInUse && !readDeltas(reader, coupling.channel)) return false;
    for (let i = 0; i < this.header.fullChannelCount; i++) if (!readDeltas(reader, this.channels[i])) return false;
    return true;
  }
}

function readLeaks(reader: BitReader, channel: Channel): void {
  channel.fastLeak = LOWEST_LEAK + (reader.read(3) << 8);
  channel.slowLeak = LOWEST_LEAK + (reader.read(3) << 8);
  channel.isStale = true;
}

/** Clause 7.2.2.6. In the coupling channel, offsets count from its first band, as they do in FFmpeg. */
function readDeltas(reader: BitReader, channel: Channel): bool {
  if (channel.deltaMode == DeltaMode.Reuse) return true;
  if (channel.deltaMode == DeltaMode.Reserved) return malformed('its delta bit allocation has a reserved mode');
  channel.isStale = true;
  channel.hasDeltas = channel.deltaMode == DeltaMode.New;
  if (!channel.hasDeltas) return true;
  channel.deltas.fill(0);
  let band: i32 = LINE_BANDS[channel.startLine];
  for (let segmentsLeft = reader.read(3) + 1; segmentsLeft > 0; segmentsLeft--) {
    band += reader.read(5);
    const endBand = band + reader.read(4);
    if (endBand > BAND_COUNT) return malformed('its delta bit allocation goes past the last band');
    const code = reader.read(3);
    // From -4 to 4, without 0.
    channel.deltas.fill(i16(DELTA_STEP * (code < 4 ? code - 4 : code - 3)), band, endBand);
    band = endBand;
  }
  return true;
}
