import { loadU32 } from '../../bits/big-endian';
import { malformed, overLimit, unsupported } from '../audio-codec';

const COOKIE_BYTES = 24;
const MAX_CHANNELS = 8;
const MAX_PACKET_FRAMES: u32 = 65536;
const MAX_RICE_BITS = 31;

/** ALACSpecificConfig, the magic cookie. */
export class AlacConfig {
  packetFrames: i32 = 0;
  sampleBits: i32 = 0;
  /** How fast the running mean of the residual follows it, in 512ths. */
  meanRate: i32 = 0;
  initialMean: i32 = 0;
  maxRiceBits: i32 = 0;
  channelCount: i32 = 0;
  /** May be 0. */
  sampleRate: i32 = 0;

  read(cookie: usize, sizeBytes: i32): bool {
    if (sizeBytes < COOKIE_BYTES) return malformed('its configuration is missing or cut short');
    if (load<u8>(cookie, 4) != 0) return unsupported('its version is not 0');
    this.packetFrames = loadU32(cookie);
    this.sampleBits = load<u8>(cookie, 5);
    this.meanRate = load<u8>(cookie, 6);
    this.initialMean = load<u8>(cookie, 7);
    this.maxRiceBits = min<i32>(load<u8>(cookie, 8), MAX_RICE_BITS);
    this.channelCount = load<u8>(cookie, 9);
    this.sampleRate = loadU32(cookie + 20);
    if (!this.packetFrames || !this.channelCount) return malformed('it has no frames or no channels');
    if (this.sampleBits < 16 || this.sampleBits > 32) return unsupported('its depth is not from 16 to 32 bits');
    if (u32(this.packetFrames) > MAX_PACKET_FRAMES) return overLimit('a packet has more than 65,536 frames');
    return this.channelCount <= MAX_CHANNELS || overLimit('there are more than 8 channels');
  }
}
