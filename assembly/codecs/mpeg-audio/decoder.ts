import { loadU32 } from '../../bits/big-endian';
import { BitReader } from '../../bits/bit-reader';
import { AudioCodec, malformed, status } from '../audio-codec';
import { isWithin } from '../vectors';
import { Checksum } from './checksum';
import {
  FrameHeader,
  frameLengthOf,
  HEADER_BYTES,
  LOWEST_MPEG_1_RATE,
  MAX_CHANNELS,
  MAX_FRAME_BYTES,
  MAX_FRAME_LENGTH,
} from './header';
import { Layer3 } from './layer3/layer3';
import { resetPolyphase, synthesise } from './polyphase';
import { SubbandLayers } from './subband-layers';
import { SUBBAND_COUNT } from './subbands';

/** A sample is one frame, but some muxers put several together. */
const MAX_SAMPLE_LENGTH = 16 * MAX_FRAME_LENGTH;
/** 96 dB over full scale. */
const MAX_LEVEL: f32 = 65536;
/** The extra cache line keeps the planes from sharing cache sets. */
const STRIDE_BYTES = 4 * MAX_SAMPLE_LENGTH + 64;
const planes = memory.data(MAX_CHANNELS * STRIDE_BYTES, 64);

/** Layers I to III. Its configuration is one byte: the layer that the container states. */
export class MpegAudioDecoder extends AudioCodec {
  private readonly header: FrameHeader = new FrameHeader();
  private readonly reader: BitReader = new BitReader();
  private readonly checksum: Checksum = new Checksum();
  private readonly subbandLayers: SubbandLayers = new SubbandLayers(this.header, this.reader, this.checksum);
  private readonly layer3: Layer3 = new Layer3(this.header, this.reader, this.checksum);
  /** Of the last good frame. A corrupt frame is taken to be like it, whatever its own header says. */
  private frameLength: i32 = 0;

  configure(config: usize, sizeBytes: i32, sampleRate: i32, channelCount: i32): bool {
    this.checksum.isTrusted = false;
    this.layer3.reservoir.clear();
    this.resetFilters();
    status.planes = planes;
    status.strideBytes = STRIDE_BYTES;
    // Until a frame shows the format, these serve only for silence.
    status.sampleRate = sampleRate > 0 ? sampleRate : 44100;
    status.channelCount = channelCount == 1 ? 1 : 2;
    this.frameLength = frameLengthOf(sizeBytes ? load<u8>(config) : 3, status.sampleRate < LOWEST_MPEG_1_RATE);
    return true;
  }

  decode(sample: usize, sizeBytes: i32): bool {
    const header = this.header;
    status.frameCount = 0;
    if (sizeBytes == 0) return true;
    if (sizeBytes < HEADER_BYTES || !header.parse(loadU32(sample))) {
      this.layer3.reservoir.clear();
      this.appendSilence();
      return malformed('it has no frame header');
    }
    let isIntact = true;
    do {
      const frameBytes = header.kilobits ? header.frameBytes : min(sizeBytes, MAX_FRAME_BYTES);
      if (!this.appendFrame(sample, frameBytes, sizeBytes)) {
        this.appendSilence();
        isIntact = false;
      }
      sample += frameBytes;
      sizeBytes -= frameBytes;
      // What follows a frame is padding, unless it is another of the same format.
    } while (sizeBytes >= HEADER_BYTES && header.parse(loadU32(sample)) && this.hasSameFormat && this.hasRoom);
    return isIntact;
  }

  private get hasSameFormat(): bool {
    return this.header.sampleRate == status.sampleRate && this.header.channelCount == status.channelCount;
  }

  private get hasRoom(): bool {
    return status.frameCount + MAX_FRAME_LENGTH <= MAX_SAMPLE_LENGTH;
  }

  private appendFrame(frame: usize, frameBytes: i32, availableBytes: i32): bool {
    const header = this.header;
    if (frameBytes > availableBytes) {
      this.layer3.reservoir.clear();
      return malformed('it is cut short');
    }
    if (!this.hasSameFormat) this.resetFilters();
    this.reader.reset(frame, frameBytes);
    this.reader.skip(8 * header.sizeBytes);
    if (!(header.layer == 3 ? this.layer3.decode() : this.subbandLayers.decode())) return false;
    for (let channel = 0; channel < header.channelCount; channel++) {
      const sound = status.plane(channel) + 4 * status.frameCount;
      synthesise(sound, channel, header.frameLength / SUBBAND_COUNT);
      if (!isWithin(sound, 4 * header.frameLength, MAX_LEVEL)) return malformed('its sound is far beyond full scale');
    }
    status.sampleRate = header.sampleRate;
    status.channelCount = header.channelCount;
    this.frameLength = header.frameLength;
    status.frameCount += this.frameLength;
    return true;
  }

  private appendSilence(): void {
    this.resetFilters();
    for (let channel = 0; channel < status.channelCount; channel++) {
      memory.fill(status.plane(channel) + 4 * status.frameCount, 0, 4 * this.frameLength);
    }
    status.frameCount += this.frameLength;
  }

  private resetFilters(): void {
    this.layer3.resetFilter();
    resetPolyphase();
  }
}
