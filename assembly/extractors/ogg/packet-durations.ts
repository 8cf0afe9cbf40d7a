import { loadU16, loadU32 } from '../../bits/big-endian';
import { blockFramesOf } from '../flac/frame-header';

/** The host's side is `OggCodec` in src/wasm/bindings/ogg.ts. */
export const enum OggCodec {
  NONE,
  VORBIS,
  OPUS,
  FLAC,
}

export const NOT_SOUND = -1;
const MAX_VORBIS_MODES = 64;
const FLAC_SYNC_CODE = 0xfff8;
/** The letters that start both headers of Opus. As a packet of sound they would last longer than is allowed. */
const OPUS_HEADER = 0x4f707573;
const OPUS_FRAMES_PER_10_MS = 480;

/** Tells from its first bytes how many frames a packet decodes to. */
export class PacketDurations {
  codec: OggCodec = OggCodec.NONE;
  private readonly modeBlockFrames: StaticArray<u16> = new StaticArray<u16>(MAX_VORBIS_MODES);
  private modeCount: i32 = 0;
  /** Of the last Vorbis packet, or 0. */
  lastBlockFrames: i32 = 0;

  /** Whether the next packet can be timed. One of Vorbis overlaps with the packet before it. */
  get isPrimed(): bool {
    return this.codec != OggCodec.VORBIS || this.lastBlockFrames > 0;
  }

  reset(codec: OggCodec): void {
    this.codec = codec;
    this.modeCount = this.lastBlockFrames = 0;
  }

  addVorbisMode(blockFrames: i32): void {
    this.modeBlockFrames[this.modeCount++] = <u16>blockFrames;
  }

  /** Packets must come in order. Precondition: PADDING_BYTES follow the packet. */
  framesOf(packet: usize, sizeBytes: i32): i32 {
    if (sizeBytes == 0) return NOT_SOUND;
    if (this.codec == OggCodec.VORBIS) return this.vorbisFrames(load<u8>(packet));
    if (this.codec == OggCodec.OPUS) return opusFrames(packet, sizeBytes);
    return sizeBytes > 4 && (loadU16(packet) & ~1) == FLAC_SYNC_CODE ? blockFramesOf(packet) : NOT_SOUND;
  }

  /** Vorbis I sections 4.3.1 and 4.3.8. */
  private vorbisFrames(firstByte: i32): i32 {
    if (firstByte & 1 || this.modeCount == 0) return NOT_SOUND;
    const modeBits = 32 - clz(this.modeCount - 1);
    const mode = (firstByte >> 1) & ((1 << modeBits) - 1);
    if (mode >= this.modeCount) return NOT_SOUND;
    const before = this.lastBlockFrames;
    this.lastBlockFrames = this.modeBlockFrames[mode];
    return before ? (before + this.lastBlockFrames) >> 2 : 0;
  }
}

/** RFC 6716 sections 3.1 and 3.2. */
export function opusFrames(packet: usize, sizeBytes: i32): i32 {
  const config = (<i32>load<u8>(packet)) >> 3;
  const code = (<i32>load<u8>(packet)) & 3;
  if (code == 3 && (sizeBytes < 2 || (sizeBytes >= 4 && loadU32(packet) == OPUS_HEADER))) return NOT_SOUND;
  const count = code == 3 ? (<i32>load<u8>(packet, 1)) & 0x3f : code ? 2 : 1;
  if (config >= 16) return count * ((OPUS_FRAMES_PER_10_MS / 4) << (config & 3)); // CELT
  if (config >= 12) return count * (OPUS_FRAMES_PER_10_MS << (config & 1)); // Hybrid
  return count * OPUS_FRAMES_PER_10_MS * max(1, 2 * (config & 3)); // SILK
}
