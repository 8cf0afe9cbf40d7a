import { ReversedBitReader } from '../../bits/reversed-bit-reader';
import { AudioCodec, malformed, status } from '../audio-codec';
import { reservePlanes } from '../growing-planes';
import { AlacConfig } from './config';
import { ChannelElement } from './element';

const enum Tag {
  SINGLE = 0,
  PAIR = 1,
  LOW_FREQUENCY = 3,
  DATA = 4,
  FILL = 6,
  END = 7,
}

/** For each channel count, the WAV position of each coded channel: a hexadecimal digit each, from the left. */
const WAV_POSITIONS: StaticArray<u32> = [0, 0x0, 0x01, 0x201, 0x2013, 0x20134, 0x201453, 0x2014563, 0x26701453];

/** Its configuration is the magic cookie. A sample is one packet. */
export class AlacDecoder extends AudioCodec {
  private readonly bits: ReversedBitReader = new ReversedBitReader();
  private readonly config: AlacConfig = new AlacConfig();
  private readonly element: ChannelElement = new ChannelElement(this.bits, this.config);

  configure(cookie: usize, sizeBytes: i32, sampleRate: i32, _channelCount: i32): bool {
    const config = this.config;
    if (!config.read(cookie, sizeBytes)) return false;
    status.sampleRate = config.sampleRate || sampleRate;
    status.channelCount = config.channelCount;
    status.strideBytes = 0;
    reservePlanes(config.channelCount, config.packetFrames);
    return status.sampleRate > 0 || malformed('its sample rate is missing');
  }

  decode(sample: usize, sizeBytes: i32): bool {
    this.bits.reset(sample, sizeBytes);
    status.frameCount = this.element.frameCount = this.config.packetFrames;
    if (this.readPacket()) return true;
    status.setSilence(status.frameCount);
    return false;
  }

  private readPacket(): bool {
    const bits = this.bits;
    let channel = 0;
    // Some early encoders wrote no end tag.
    while (channel < status.channelCount || bits.bitsLeft >= 8) {
      const tag = bits.read(3);
      if (tag == Tag.END) break;
      if (tag == Tag.DATA) skipData(bits);
      else if (tag == Tag.FILL) skipFill(bits);
      else if (this.readChannels(tag, channel)) channel += tag == Tag.PAIR ? 2 : 1;
      else return false;
      if (bits.isOverrun) return malformed('it is cut short');
    }
    return channel == status.channelCount || malformed('it lacks a channel');
  }

  private readChannels(tag: i32, channel: i32): bool {
    const isPair = tag == Tag.PAIR;
    if (!isPair && tag != Tag.SINGLE && tag != Tag.LOW_FREQUENCY) return malformed('an element has an unknown type');
    if (channel + i32(isPair) >= status.channelCount) return malformed('it has too many channels');
    const isIntact = this.element.read(planeOf(channel), isPair ? planeOf(channel + 1) : 0);
    if (channel == 0) status.frameCount = this.element.frameCount;
    return isIntact && (this.element.frameCount == status.frameCount || malformed('its channels differ in length'));
  }
}

function planeOf(codedChannel: i32): usize {
  const digitsAfter = status.channelCount - 1 - codedChannel;
  return status.plane((WAV_POSITIONS[status.channelCount] >> (digitsAfter << 2)) & 15);
}

function skipData(bits: ReversedBitReader): void {
  bits.skip(4); // The instance tag
  const isAligned = bits.read(1);
  let sizeBytes = bits.read(8);
  if (sizeBytes == 255) sizeBytes += bits.read(8);
  if (isAligned) bits.alignToByte();
  bits.skip(sizeBytes << 3);
}

function skipFill(bits: ReversedBitReader): void {
  let sizeBytes = bits.read(4);
  if (sizeBytes == 15) sizeBytes += bits.read(8) - 1;
  bits.skip(sizeBytes << 3);
}
