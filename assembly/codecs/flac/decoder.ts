import { loadU16, loadU32 } from '../../bits/big-endian';
import { ByteBuffer } from '../../bits/byte-buffer';
import { ReversedBitReader } from '../../bits/reversed-bit-reader';
import { FrameHeader, MAX_HEADER_BYTES, Stereo } from '../../extractors/flac/frame-header';
import { AudioCodec, malformed, status } from '../audio-codec';
import { reservePlanes } from '../growing-planes';
import { writeChannel, writePair } from './channels';
import { passesCrc16 } from './frame-checksum';
import { readSubframe } from './subframe';

/** Offsets in the configuration. RFC 9639 section 8.2. */
const MAX_BLOCK_OFFSET = 10;
const LAYOUT_OFFSET = 18;
const CONFIG_BYTES = 42;
const FOOTER_BITS = 16;

/** Its configuration is `fLaC` and the STREAMINFO block. A sample is one frame, and what follows that is ignored. */
export class FlacDecoder extends AudioCodec {
  private readonly bits: ReversedBitReader = new ReversedBitReader();
  private readonly header: FrameHeader = new FrameHeader();
  /** Two subframes. */
  private readonly values: ByteBuffer = new ByteBuffer();
  private streamLayout: i32 = 0;
  /** Of the last readable header. It stands in where a header is lost. */
  private blockFrames: i32 = 0;

  configure(config: usize, sizeBytes: i32, _sampleRate: i32, _channelCount: i32): bool {
    if (sizeBytes < CONFIG_BYTES) return malformed('its STREAMINFO is missing or cut short');
    this.blockFrames = loadU16(config + MAX_BLOCK_OFFSET);
    this.header.layout = this.streamLayout = loadU32(config + LAYOUT_OFFSET) >> 4;
    status.strideBytes = 0;
    this.adoptLayout();
    return status.sampleRate > 0 || malformed('its sample rate is 0');
  }

  decode(sample: usize, sizeBytes: i32): bool {
    if (this.readFrame(sample, sizeBytes)) {
      this.adoptLayout();
      status.frameCount = this.blockFrames;
      return true;
    }
    reservePlanes(status.channelCount, this.blockFrames);
    status.setSilence(this.blockFrames);
    return false;
  }

  private adoptLayout(): void {
    status.sampleRate = this.header.sampleRate;
    status.channelCount = this.header.channelCount;
  }

  private readFrame(sample: usize, sizeBytes: i32): bool {
    const header = this.header;
    if (header.find(sample, sample + min(sizeBytes, MAX_HEADER_BYTES), this.streamLayout) != sample) {
      return malformed('it has no valid frame header');
    }
    this.blockFrames = header.blockFrames;
    reservePlanes(header.channelCount, header.blockFrames);
    const bits = this.bits;
    bits.reset(sample, sizeBytes);
    bits.skip(header.sizeBytes << 3);
    if (!this.readChannels()) return false;
    bits.alignToByte();
    bits.skip(FOOTER_BITS);
    if (bits.isOverrun) return malformed('it is cut short');
    return passesCrc16(sample, sample + (bits.positionBits >> 3)) || malformed('it fails its CRC');
  }

  private readChannels(): bool {
    const frameCount = this.blockFrames;
    const sampleBits = this.header.sampleBits;
    const subframeBytes = ((frameCount + 3) & ~3) << 3;
    const first = this.values.reserve(2 * subframeBytes);
    const stereo = this.header.channelCode;
    if (stereo < Stereo.LEFT_SIDE) {
      for (let channel = 0; channel < this.header.channelCount; channel++) {
        if (!readSubframe(this.bits, first, frameCount, sampleBits)) return false;
        writeChannel(status.plane(channel), first, frameCount, sampleBits);
      }
      return true;
    }
    const second = first + subframeBytes;
    if (!readSubframe(this.bits, first, frameCount, sampleBits + i32(stereo == Stereo.SIDE_RIGHT))) return false;
    if (!readSubframe(this.bits, second, frameCount, sampleBits + i32(stereo != Stereo.SIDE_RIGHT))) return false;
    writePair(status.plane(0), status.plane(1), first, second, frameCount, sampleBits, stereo);
    return true;
  }
}
