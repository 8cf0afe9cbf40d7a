import { malformed } from '../audio-codec';
import { addScaled, scale } from '../vectors';
import { CeltDecoder } from './celt/celt-decoder';
import { hasBits } from './celt/header';
import { MAX_FRAMES, SHORT_FRAMES } from './celt/layout';
import { crossFade } from './celt/window';
import { FRAMES_PER_MS, MAX_PACKET_FRAMES, Mode, Packet } from './packet';
import { RangeDecoder } from './range-decoder';
import { SilkDecoder } from './silk/silk-decoder';

/** All sound here is a left plane, with the right one this far after it. A mono stream uses that as scratch space. */
export const PLANE_BYTES = MAX_PACKET_FRAMES * 4 + 64;
const SHORT_BYTES = SHORT_FRAMES << 2;
/** A bridge is 5 ms of sound that covers a change of mode. */
const BRIDGE_FRAMES = 2 * SHORT_FRAMES;
/** The SILK layer of a hybrid frame. */
const WIDEBAND = 2;
/** The least that a redundant frame and its flags take. */
const SILK_REDUNDANCY_BITS = 17;
const HYBRID_REDUNDANCY_BITS = 37;

/** The CELT layer of a frame that also has SILK, and after it a bridge. */
const celtLayer = memory.data(PLANE_BYTES + ((MAX_FRAMES + BRIDGE_FRAMES) << 2), 16);
const bridge = celtLayer + (MAX_FRAMES << 2);
const SILENT_CELT_FRAME = memory.data<u8>([0xff, 0xff]);

const range = new RangeDecoder();

/** One mono or stereo stream: its two layers, and the changes between their modes, RFC 6716 section 4.5. */
export class StreamDecoder {
  private readonly silk: SilkDecoder = new SilkDecoder();
  private readonly celt: CeltDecoder;
  private lastMode: Mode = Mode.NONE;
  /** The last frame ended in a redundant CELT frame, which the next one carries on from. */
  private isCeltPrimed: bool = false;
  private redundancyBytes: i32 = 0;
  /** The redundant frame ends a run of CELT frames. Otherwise it starts one. */
  private isRedundancyFirst: bool = false;

  constructor(readonly channelCount: i32) {
    this.celt = new CeltDecoder(range, channelCount);
    this.reset();
  }

  reset(): void {
    this.silk.reset();
    this.celt.reset();
    this.lastMode = Mode.NONE;
    this.isCeltPrimed = false;
  }

  /** Returns false through `malformed`, and then needs a reset. */
  decode(packet: Packet, sound: usize): bool {
    let data = packet.payload;
    for (let i = 0; i < packet.codedFrameCount; i++, sound += packet.frameLength << 2) {
      const sizeBytes = packet.sizesBytes[i];
      // Discontinuous transmission leaves a frame empty, or with a single byte.
      if (sizeBytes <= 1) this.conceal(packet.frameLength, sound);
      else if (!this.decodeFrame(packet, data, sizeBytes, sound)) return false;
      data += sizeBytes;
    }
    return true;
  }

  /** Precondition: `frameCount` is a multiple of 2.5 ms. */
  conceal(frameCount: i32, sound: usize): void {
    const mode = this.isCeltPrimed ? Mode.CELT : this.lastMode;
    for (; frameCount > 0; frameCount -= MAX_FRAMES, sound += MAX_FRAMES << 2) {
      const count = min(frameCount, MAX_FRAMES);
      if (mode == Mode.CELT || mode == Mode.NONE) {
        this.celt.conceal(count, sound, sound + PLANE_BYTES);
        continue;
      }
      this.silk.conceal(count, sound, sound + PLANE_BYTES);
      this.mixDown(sound, count);
      if (mode == Mode.SILK) continue;
      this.celt.conceal(count, celtLayer, celtLayer + PLANE_BYTES);
      this.addCeltLayer(sound, count);
    }
    this.lastMode = mode;
    this.isCeltPrimed = false;
  }

  private decodeFrame(packet: Packet, data: usize, sizeBytes: i32, sound: usize): bool {
    range.reset(data, sizeBytes);
    this.celt.setCoding(packet.bandwidth, packet.isStereo);
    this.redundancyBytes = 0;
    const isIntact =
      packet.mode == Mode.CELT
        ? this.decodeCeltFrame(packet.frameLength, sound)
        : this.decodeSilkFrame(packet, data, sound);
    this.lastMode = packet.mode;
    this.isCeltPrimed = this.redundancyBytes > 0 && !this.isRedundancyFirst;
    return isIntact;
  }

  private decodeCeltFrame(frameCount: i32, sound: usize): bool {
    const isAbrupt = (this.lastMode == Mode.SILK || this.lastMode == Mode.HYBRID) && !this.isCeltPrimed;
    if (isAbrupt) {
      this.conceal(min(frameCount, BRIDGE_FRAMES), bridge);
      this.celt.reset();
    }
    if (!this.celt.decode(frameCount, false, sound, sound + PLANE_BYTES)) return false;
    if (isAbrupt) this.leaveBridge(sound, frameCount);
    return true;
  }

  /** A SILK or hybrid frame. */
  private decodeSilkFrame(packet: Packet, data: usize, sound: usize): bool {
    const frameCount = packet.frameLength;
    const followsCelt = this.lastMode == Mode.CELT;
    if (followsCelt) this.silk.reset();
    this.silk.decode(
      range,
      min(packet.bandwidth, WIDEBAND),
      packet.isStereo,
      frameCount / FRAMES_PER_MS,
      sound,
      sound + PLANE_BYTES,
    );
    this.mixDown(sound, frameCount);
    if (!this.readRedundancy(packet.mode)) return malformed('its redundant frame does not fit in it');

    const redundancy = data + range.sizeBytes;
    const startsRedundant = this.redundancyBytes > 0 && this.isRedundancyFirst;
    const isAbrupt = followsCelt && this.redundancyBytes == 0;
    if (isAbrupt) this.celt.conceal(BRIDGE_FRAMES, bridge, bridge + PLANE_BYTES);
    if (startsRedundant && !this.decodeAside(redundancy, this.redundancyBytes, BRIDGE_FRAMES, bridge)) return false;

    if (packet.mode == Mode.HYBRID) {
      if (this.lastMode != Mode.HYBRID && this.lastMode != Mode.NONE && !this.isCeltPrimed) this.celt.reset();
      if (!this.celt.decode(frameCount, true, celtLayer, celtLayer + PLANE_BYTES)) return false;
      this.addCeltLayer(sound, frameCount);
    } else if (this.lastMode == Mode.HYBRID && !(startsRedundant && this.isCeltPrimed)) {
      // A silent frame lets the last block's overlap die away.
      this.decodeAside(SILENT_CELT_FRAME, 2, SHORT_FRAMES, celtLayer);
      this.addCeltLayer(sound, SHORT_FRAMES);
    }

    if (startsRedundant || isAbrupt) this.leaveBridge(sound, frameCount);
    else if (this.redundancyBytes > 0) return this.endInRedundancy(redundancy, sound + (frameCount << 2));
    return true;
  }

  /** Section 4.5.1. Returns whether the redundant frame, if there is one, fits. */
  private readRedundancy(mode: Mode): bool {
    const isHybrid = mode == Mode.HYBRID;
    if (!hasBits(range, isHybrid ? HYBRID_REDUNDANCY_BITS : SILK_REDUNDANCY_BITS)) return true;
    if (isHybrid && !range.readBit(12)) return true;
    this.isRedundancyFirst = range.readBit(1);
    this.redundancyBytes = isHybrid ? range.readUniform(256) + 2 : range.sizeBytes - ((range.tell() + 7) >> 3);
    range.shrink(this.redundancyBytes);
    return hasBits(range, 0);
  }

  /** Decodes a CELT frame with bytes of its own, and leaves the range decoder where it was. */
  private decodeAside(data: usize, sizeBytes: i32, frameCount: i32, sound: usize): bool {
    const saved = memory.data(offsetof<RangeDecoder>());
    memory.copy(saved, changetype<usize>(range), offsetof<RangeDecoder>());
    range.reset(data, sizeBytes);
    const isIntact = this.celt.decode(frameCount, false, sound, sound + PLANE_BYTES);
    memory.copy(changetype<usize>(range), saved, offsetof<RangeDecoder>());
    return isIntact;
  }

  /** The frame starts as the bridge. Its last half, or all that fits, fades into the frame's own sound. */
  private leaveBridge(sound: usize, frameCount: i32): void {
    const keptBytes = frameCount < BRIDGE_FRAMES ? 0 : SHORT_BYTES;
    for (let at = 0; at < this.channelCount * PLANE_BYTES; at += PLANE_BYTES) {
      memory.copy(sound + at, bridge + at, keptBytes);
      crossFade(sound + at + keptBytes, bridge + at + keptBytes, sound + at + keptBytes);
    }
  }

  private endInRedundancy(data: usize, soundEnd: usize): bool {
    this.celt.reset();
    if (!this.decodeAside(data, this.redundancyBytes, BRIDGE_FRAMES, bridge)) return false;
    for (let at = 0; at < this.channelCount * PLANE_BYTES; at += PLANE_BYTES) {
      const last = soundEnd + at - SHORT_BYTES;
      crossFade(last, last, bridge + at + SHORT_BYTES);
    }
    return true;
  }

  private addCeltLayer(sound: usize, frameCount: i32): void {
    for (let at = 0; at < this.channelCount * PLANE_BYTES; at += PLANE_BYTES) {
      addScaled(sound + at, celtLayer + at, frameCount << 2, 1);
    }
  }

  /** SILK always gives two channels. */
  private mixDown(sound: usize, frameCount: i32): void {
    if (this.channelCount == 2) return;
    scale(sound, sound, frameCount << 2, 0.5);
    addScaled(sound, sound + PLANE_BYTES, frameCount << 2, 0.5);
  }
}
