// audblk, clause 5.3.3.
import { BitReader } from '../../bits/bit-reader';
import { malformed } from '../audio-codec';
import { AllocationParameters } from './allocation-parameters';
import { allocateBits } from './bit-allocation';
import { Channel } from './channel';
import { Coupling } from './coupling';
import { readExponents, REUSE } from './exponents';
import { FrameHeader } from './frame-header';
import { MantissaReader } from './mantissas';
import { DUAL_MONO, LFE_LINES, MAX_CHANNELS, MAX_LINES, STEREO } from './syntax';
import { REMATRIX_EDGES } from './tables.generated';

/** The lines of a channel whose chbwcod is 0. */
const NARROWEST_LINES = 73;

/** Reads the blocks of a frame in turn. Each keeps from the one before what it does not restate. */
export class AudioBlock {
  readonly header: FrameHeader = new FrameHeader();
  /** In the order of the stream, which has the LFE last. */
  readonly channels: StaticArray<Channel> = new StaticArray<Channel>(MAX_CHANNELS);
  readonly coupling: Coupling = new Coupling();
  /** Bit n is set if band n of a stereo pair holds sum and difference. */
  rematrixFlags: i32 = 0;
  private readonly mantissas: MantissaReader = new MantissaReader();
  private readonly parameters: AllocationParameters = new AllocationParameters(
    this.header,
    this.channels,
    this.coupling,
  );

  constructor() {
    for (let i = 0; i < MAX_CHANNELS; i++) this.channels[i] = new Channel();
  }

  startFrame(frame: usize): void {
    for (let i = 0; i < MAX_CHANNELS; i++) this.channels[i].startFrame();
    this.coupling.startFrame();
    this.rematrixFlags = 0;
    this.mantissas.startFrame(frame, this.header.sizeBytes);
  }

  read(reader: BitReader, isFirst: bool): bool {
    const header = this.header;
    const channels = this.channels;
    const coupling = this.coupling;
    for (let i = 0; i < header.fullChannelCount; i++) channels[i].hasShortBlocks = reader.readFlag();
    for (let i = 0; i < header.fullChannelCount; i++) channels[i].isDithered = reader.readFlag();
    this.readDynamicRange(reader, 0, header.mode == DUAL_MONO ? 1 : header.channelCount);
    if (header.mode == DUAL_MONO) this.readDynamicRange(reader, 1, header.channelCount);

    const hasCouplingStrategy = reader.readFlag();
    if (isFirst && !hasCouplingStrategy) return malformed('its first block has no coupling strategy');
    if (hasCouplingStrategy && !coupling.readStrategy(reader, header, channels)) return false;
    if (coupling.isInUse && !coupling.readCoordinates(reader, header, channels)) return false;
    if (header.mode == STEREO && reader.readFlag()) this.readRematrixFlags(reader);
    if (!this.readExponentStrategies(reader) || !this.readAllExponents(reader)) return false;
    if (!this.parameters.read(reader, isFirst)) return false;
    if (reader.readFlag()) {
      const skippedBytes = reader.read(9);
      reader.skip(8 * skippedBytes);
    }

    if (this.updateAllocation() || hasCouplingStrategy) this.listMantissas();
    if (this.mantissas.sizeBits > reader.bitsLeft) return malformed('its blocks run past its end');
    this.mantissas.read(reader.positionBits);
    reader.skip(this.mantissas.sizeBits);
    return true;
  }

  /** Clause 7.7.1.2: a signed exponent of 3 bits, and 5 bits of mantissa after an implied 1. */
  private readDynamicRange(reader: BitReader, firstChannel: i32, endChannel: i32): void {
    if (!reader.readFlag()) return;
    const exponent = reader.readSigned(3);
    const gain = f32((32 + reader.read(5)) << (exponent + 4)) / f32(32 << 4);
    for (let i = firstChannel; i < endChannel; i++) this.channels[i].gain = gain;
  }

  /** Clause 7.5.2: there is a flag for each band that starts below the coupled lines. */
  private readRematrixFlags(reader: BitReader): void {
    const endLine = this.coupling.isInUse ? this.coupling.startLine : MAX_LINES;
    this.rematrixFlags = 0;
    for (let band = 0; i32(REMATRIX_EDGES[band]) < endLine; band++) this.rematrixFlags |= reader.read(1) << band;
  }

  private readExponentStrategies(reader: BitReader): bool {
    const header = this.header;
    const coupling = this.coupling;
    if (coupling.isInUse) {
      coupling.channel.exponentStrategy = reader.read(2);
      if (!setLines(coupling.channel, coupling.startLine, coupling.endLine)) return false;
    }
    for (let i = 0; i < header.channelCount; i++) {
      this.channels[i].exponentStrategy = reader.read(i < header.fullChannelCount ? 2 : 1);
    }
    for (let i = 0; i < header.channelCount; i++) {
      const channel = this.channels[i];
      let endLine = channel.endLine;
      if (i == header.fullChannelCount) endLine = LFE_LINES;
      else if (channel.isCoupled) endLine = coupling.startLine;
      else if (channel.exponentStrategy != REUSE) endLine = NARROWEST_LINES + 3 * reader.read(6);
      if (endLine > MAX_LINES) return malformed('the bandwidth of a channel is out of range');
      if (!setLines(channel, 0, endLine)) return false;
    }
    return true;
  }

  private readAllExponents(reader: BitReader): bool {
    const shared = this.coupling.channel;
    if (this.coupling.isInUse && shared.exponentStrategy != REUSE && !readExponents(reader, shared)) return false;
    for (let i = 0; i < this.header.channelCount; i++) {
      const channel = this.channels[i];
      if (channel.exponentStrategy == REUSE) continue;
      if (!readExponents(reader, channel)) return false;
      if (i < this.header.fullChannelCount) reader.skip(2); // gainrng, which only fixed-point decoders need
    }
    return true;
  }

  /** Returns whether any channel's was stale. */
  private updateAllocation(): bool {
    let wasStale = this.coupling.isInUse && this.coupling.channel.isStale;
    if (wasStale) allocateBits(this.coupling.channel, this.parameters, this.header);
    for (let i = 0; i < this.header.channelCount; i++) {
      if (!this.channels[i].isStale) continue;
      allocateBits(this.channels[i], this.parameters, this.header);
      wasStale = true;
    }
    return wasStale;
  }

  /** The coupling channel's follow those of the first channel that is coupled. */
  private listMantissas(): void {
    this.mantissas.clearLists();
    let hasListedCoupling = false;
    for (let i = 0; i < this.header.channelCount; i++) {
      this.mantissas.addChannel(this.channels[i]);
      if (hasListedCoupling || !this.channels[i].isCoupled) continue;
      this.mantissas.addChannel(this.coupling.channel);
      hasListedCoupling = true;
    }
  }
}

/** A channel that reuses its exponents must have them for all these lines. */
function setLines(channel: Channel, startLine: i32, endLine: i32): bool {
  if (
    channel.exponentStrategy == REUSE &&
    (endLine == 0 || startLine < channel.startLine || endLine > channel.endLine)
  ) {
    return malformed('it reuses exponents that it has not given');
  }
  if (startLine != channel.startLine || endLine != channel.endLine) channel.isStale = true;
  channel.startLine = startLine;
  channel.endLine = endLine;
  return true;
}
