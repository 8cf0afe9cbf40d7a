import { BitReader } from '../../bits/bit-reader';
import { AudioCodec, malformed, overLimit, status } from '../audio-codec';
import { AudioBlock } from './audio-block';
import { Filterbank } from './filterbank';
import { FrameHeader, startsExtension, startsFrame } from './frame-header';
import { buildSpectra, seedDither, spectrumOf } from './spectrum';
import { BLOCK_BYTES, BLOCKS_PER_FRAME, FRAME_LENGTH, MAX_CHANNELS } from './syntax';

/** A sample should be one sync frame, but some muxers put several in one. */
const MAX_SYNC_FRAMES = 16;
/** The extra cache line keeps the planes from sharing cache sets. */
const STRIDE_BYTES = MAX_SYNC_FRAMES * FRAME_LENGTH * 4 + 64;
const planes = memory.data(MAX_CHANNELS * STRIDE_BYTES, 64);

/** AC-3. It has no configuration, as every frame describes itself. */
export class Ac3Decoder extends AudioCodec {
  private readonly reader: BitReader = new BitReader();
  private readonly block: AudioBlock = new AudioBlock();
  private readonly filterbank: Filterbank = new Filterbank();

  configure(_config: usize, _sizeBytes: i32, sampleRate: i32, channelCount: i32): bool {
    this.filterbank.reset();
    status.planes = planes;
    status.strideBytes = STRIDE_BYTES;
    // Until a frame is intact, these serve only for silence.
    status.sampleRate = sampleRate > 0 ? sampleRate : 48000;
    status.channelCount = channelCount > 0 ? min(channelCount, MAX_CHANNELS) : 2;
    return true;
  }

  decode(sample: usize, sizeBytes: i32): bool {
    status.frameCount = 0;
    while (sizeBytes > 0 && !startsExtension(sample, sizeBytes)) {
      // What follows a frame is padding, unless it is another.
      if (status.frameCount > 0 && !startsFrame(sample, sizeBytes)) break;
      if (status.frameCount == MAX_SYNC_FRAMES * FRAME_LENGTH) return overLimit('it has over 16 sync frames');
      if (!this.appendFrame(sample, sizeBytes)) {
        this.filterbank.reset();
        status.setSilence(status.frameCount + FRAME_LENGTH);
        return false;
      }
      sample += this.block.header.sizeBytes;
      sizeBytes -= this.block.header.sizeBytes;
    }
    return true;
  }

  private appendFrame(frame: usize, availableBytes: i32): bool {
    const block = this.block;
    const header = block.header;
    if (!header.read(this.reader, frame, availableBytes) || !this.adoptFormat(header)) return false;
    block.startFrame(frame);
    // The two CRCs are a hash of the frame, so it sounds the same after a seek as in an unbroken decode.
    seedDither((u32(load<u16>(frame, 2)) << 16) | load<u16>(frame + header.sizeBytes - 2));
    for (let index = 0; index < BLOCKS_PER_FRAME; index++) {
      if (!block.read(this.reader, index == 0)) return false;
      buildSpectra(block);
      const offsetBytes = (status.frameCount << 2) + index * BLOCK_BYTES;
      for (let i = 0; i < header.channelCount; i++) {
        const output = header.outputOf(i);
        const target = status.plane(output) + offsetBytes;
        this.filterbank.run(target, spectrumOf(i), output, index, block.channels[i].hasShortBlocks);
      }
    }
    status.frameCount += FRAME_LENGTH;
    return true;
  }

  private adoptFormat(header: FrameHeader): bool {
    if (header.channelCount == status.channelCount && header.sampleRate == status.sampleRate) return true;
    if (status.frameCount > 0) return malformed('its sync frames differ in rate or channels');
    status.channelCount = header.channelCount;
    status.sampleRate = header.sampleRate;
    this.filterbank.reset();
    return true;
  }
}
