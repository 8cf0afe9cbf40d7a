// The side information of channel coupling, clauses 5.4.3.7 to 5.4.3.18 and 7.4.
import { BitReader } from '../../bits/bit-reader';
import { malformed } from '../audio-codec';
import { Channel, MAX_SUBBANDS } from './channel';
import { FrameHeader } from './frame-header';
import { STEREO } from './syntax';

export const SUBBAND_LINES = 12;
const FIRST_LINE = 37;
/** A coordinate with this exponent has no implied leading bit. */
const DENORMAL_EXPONENT = 15;

export class Coupling {
  readonly channel: Channel = new Channel();
  isInUse: bool = false;
  startLine: i32 = 0;
  endLine: i32 = 0;
  /** The band of each sub-band, from `startLine` on. */
  readonly bands: StaticArray<u8> = new StaticArray<u8>(MAX_SUBBANDS);
  /** Bit n is set if the right channel is inverted in band n. */
  phaseFlags: i32 = 0;
  private hasPhaseFlags: bool = false;
  private bandCount: i32 = 0;

  startFrame(): void {
    this.channel.startFrame();
    this.phaseFlags = 0;
  }

  readStrategy(reader: BitReader, header: FrameHeader, channels: StaticArray<Channel>): bool {
    this.isInUse = reader.readFlag();
    let isAnyCoupled = false;
    for (let i = 0; i < header.fullChannelCount; i++) {
      channels[i].isCoupled = this.isInUse && reader.readFlag();
      if (channels[i].isCoupled) isAnyCoupled = true;
    }
    if (!this.isInUse) return true;
    if (header.mode < STEREO || !isAnyCoupled) return malformed('it has coupling but no channels to couple');
    this.hasPhaseFlags = header.mode == STEREO && reader.readFlag();
    const firstSubband = reader.read(4);
    const subbandCount = reader.read(4) + 3 - firstSubband;
    if (subbandCount <= 0) return malformed('its coupling ends before it starts');
    this.startLine = FIRST_LINE + SUBBAND_LINES * firstSubband;
    this.endLine = this.startLine + SUBBAND_LINES * subbandCount;
    this.bandCount = 1;
    for (let subband = 1; subband < subbandCount; subband++) {
      if (!reader.readFlag()) this.bandCount++;
      this.bands[subband] = u8(this.bandCount - 1);
    }
    return true;
  }

  readCoordinates(reader: BitReader, header: FrameHeader, channels: StaticArray<Channel>): bool {
    let isAnyNew = false;
    for (let i = 0; i < header.fullChannelCount; i++) {
      const channel = channels[i];
      if (!channel.isCoupled) continue;
      if (reader.readFlag()) {
        this.readCoordinatesOf(reader, channel);
        isAnyNew = true;
      }
      if (!channel.hasCoordinates) return malformed('it reuses coupling coordinates that it has not given');
    }
    if (!isAnyNew) return true;
    this.phaseFlags = 0;
    if (this.hasPhaseFlags) for (let band = 0; band < this.bandCount; band++) this.phaseFlags |= reader.read(1) << band;
    return true;
  }

  private readCoordinatesOf(reader: BitReader, channel: Channel): void {
    const masterExponent = 3 * reader.read(2);
    channel.coordinates.fill(0, this.bandCount);
    for (let band = 0; band < this.bandCount; band++) {
      const exponent = reader.read(4);
      const mantissa = reader.read(4);
      const quarters = exponent == DENORMAL_EXPONENT ? 2 * mantissa : mantissa + 16;
      channel.coordinates[band] = f32(quarters) / f32(4 << (exponent + masterExponent));
    }
    channel.hasCoordinates = true;
  }
}
