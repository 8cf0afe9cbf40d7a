import { AudioCodec, malformed, status } from '../audio-codec';
import { scale } from '../vectors';
import { Head } from './head';
import { FRAMES_PER_MS, Packet } from './packet';
import { PLANE_BYTES, StreamDecoder } from './stream-decoder';

/** Assumed for a lost or unreadable sample before any other has shown a length. */
const USUAL_FRAME_COUNT = 20 * FRAMES_PER_MS;

const streamSound = memory.data(2 * PLANE_BYTES, 16);

/**
 * Opus, RFC 6716 and 8251, with the streams and channel mappings of RFC 7845. Its configuration is the OpusHead, or is
 * empty for mono or stereo from a container that has none.
 */
export class OpusDecoder extends AudioCodec {
  private readonly head: Head = new Head();
  private readonly packet: Packet = new Packet();
  private streams: StaticArray<StreamDecoder> = new StaticArray<StreamDecoder>(0);
  /** A channel without a source is never written, and so stays silent. */
  private planes: StaticArray<f32> = new StaticArray<f32>(0);

  configure(config: usize, sizeBytes: i32, _sampleRate: i32, channelCount: i32): bool {
    const head = this.head;
    if (!(sizeBytes ? head.read(config, sizeBytes) : head.setOneStream(channelCount > 0 ? channelCount : 2)))
      return false;
    this.streams = new StaticArray<StreamDecoder>(head.streamCount);
    for (let i = 0; i < head.streamCount; i++) this.streams[i] = new StreamDecoder(i < head.stereoStreamCount ? 2 : 1);
    this.planes = new StaticArray<f32>((head.channelCount * PLANE_BYTES) >> 2);
    status.planes = changetype<usize>(this.planes);
    status.strideBytes = PLANE_BYTES;
    status.channelCount = head.channelCount;
    status.sampleRate = 1000 * FRAMES_PER_MS;
    status.frameCount = USUAL_FRAME_COUNT;
    return true;
  }

  /** An empty sample stands for a lost one, as long as the last. */
  decode(sample: usize, sizeBytes: i32): bool {
    const limit = sample + sizeBytes;
    for (let index = 0; index < this.streams.length; index++) {
      if (sizeBytes == 0) this.streams[index].conceal(status.frameCount, streamSound);
      else if (!this.decodeStream(index, index ? this.packet.end : sample, limit)) return this.fallSilent();
      this.route(index);
    }
    return true;
  }

  private decodeStream(index: i32, start: usize, limit: usize): bool {
    const packet = this.packet;
    const isFramed = packet.read(start, limit, index < this.streams.length - 1);
    if (index == 0 && packet.frameCount > 0) status.frameCount = packet.frameCount;
    if (!isFramed) return false;
    if (packet.frameCount != status.frameCount) return malformed('its streams differ in length');
    return this.streams[index].decode(packet, streamSound);
  }

  /** Copies a stream's sound to the outputs that play it. */
  private route(index: i32): void {
    const head = this.head;
    const firstSource = index + min(index, head.stereoStreamCount);
    for (let channel = 0; channel < head.channelCount; channel++) {
      const plane = i32(head.sources[channel]) - firstSource;
      if (plane < 0 || plane >= this.streams[index].channelCount) continue;
      scale(status.plane(channel), streamSound + plane * PLANE_BYTES, status.frameCount << 2, head.gain);
    }
  }

  private fallSilent(): bool {
    for (let index = 0; index < this.streams.length; index++) this.streams[index].reset();
    status.setSilence(status.frameCount);
    return false;
  }
}
