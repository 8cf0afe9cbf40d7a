import { BitReader, MAX_READ_BITS } from '../../bits/bit-reader';
import { AudioCodec, malformed, status } from '../audio-codec';
import { ChannelLayout } from './channel-layout';
import { StreamConfig } from './config';
import { RawDataBlock } from './raw-data-block';
import { FRAME_BYTES, FRAME_LINES, MAX_CHANNELS } from './syntax';
import { Synthesis } from './synthesis';

/** A sample is one block, but for an ADTS frame, which may have four. */
const MAX_BLOCKS = 4;
/** The extra cache line keeps the planes from sharing cache sets. */
const STRIDE_BYTES = MAX_BLOCKS * FRAME_BYTES + 64;
const planes = memory.data(MAX_CHANNELS * STRIDE_BYTES, 64);

/** AAC-LC. Its configuration is an AudioSpecificConfig, or is empty if the container has none. */
export class AacDecoder extends AudioCodec {
  private readonly reader: BitReader = new BitReader();
  private readonly config: StreamConfig = new StreamConfig();
  private readonly block: RawDataBlock = new RawDataBlock();
  private readonly synthesis: Synthesis = new Synthesis();
  private layout: ChannelLayout = new ChannelLayout();

  configure(config: usize, sizeBytes: i32, sampleRate: i32, channelCount: i32): bool {
    this.synthesis.reset(this.block);
    this.block.noise.reset();
    this.layout.clear();
    this.config.channelConfiguration = 0;
    this.reader.reset(config, sizeBytes);
    if (!(sizeBytes ? this.config.read(this.reader, this.layout) : this.config.setSampleRate(sampleRate))) return false;
    status.planes = planes;
    status.strideBytes = STRIDE_BYTES;
    status.sampleRate = this.config.sampleRate;
    // Until a frame shows the layout, this serves only for silence.
    status.channelCount = this.layout.channelCount || (channelCount > 0 ? min(channelCount, MAX_CHANNELS) : 2);
    return true;
  }

  decode(sample: usize, sizeBytes: i32): bool {
    status.frameCount = 0;
    if (sizeBytes == 0) return true;
    this.reader.reset(sample, sizeBytes);
    this.block.noise.startSample(sample, sizeBytes);
    let isIntact = this.block.read(this.reader, this.config.rateIndex) && this.arrangeChannels() && this.appendBlock();
    while (isIntact && this.readFurtherBlock()) isIntact = this.appendBlock();
    if (isIntact) return true;
    this.synthesis.reset(this.block);
    status.setSilence(status.frameCount + FRAME_LINES);
    return false;
  }

  /** What follows the first block is padding, unless it is a whole block with all the stream's elements. */
  private readFurtherBlock(): bool {
    if (this.reader.bitsLeft == 0 || status.frameCount == MAX_BLOCKS * FRAME_LINES) return false;
    if (this.reader.peek(MAX_READ_BITS) == 0 || !this.block.read(this.reader, this.config.rateIndex)) return false;
    return this.block.elementCount > 0 && this.block.elementCount == this.layout.elementCount && this.claimOutputs();
  }

  private appendBlock(): bool {
    const isSound = this.synthesis.run(
      this.block,
      planes + (status.frameCount << 2),
      STRIDE_BYTES,
      status.channelCount,
    );
    if (!isSound) return malformed('its sound is far beyond full scale');
    status.frameCount += FRAME_LINES;
    return true;
  }

  /** Finds an output for each element of the block, which may change the layout. */
  private arrangeChannels(): bool {
    const block = this.block;
    if (block.program.channelCount > 0 && this.config.channelConfiguration == 0) {
      const replaced = this.layout;
      this.layout = block.program;
      block.program = replaced;
    }
    // A stream joined after its program config has no layout, and streams that mistake mono and stereo are common.
    const mayGuess = this.layout.elementCount == 0 || (this.layout.elementCount == 1 && block.elementCount == 1);
    if (mayGuess && !this.claimOutputs()) this.guessLayout();
    const channelCount = this.layout.channelCount;
    if (channelCount > 0 && channelCount != status.channelCount) {
      status.channelCount = channelCount;
      this.synthesis.reset(this.block);
    }
    return this.claimOutputs() || malformed('it has a channel that its configuration lacks');
  }

  private guessLayout(): void {
    this.layout.clear();
    for (let i = 0; i < this.block.elementCount; i++) this.layout.addGuess(this.block.elements[i].type);
    this.layout.assignOutputs();
  }

  private claimOutputs(): bool {
    this.layout.startFrame();
    for (let i = 0; i < this.block.elementCount; i++) {
      const element = this.block.elements[i];
      element.firstOutput = this.layout.claim(element.type, element.tag);
      if (element.firstOutput < 0) return false;
    }
    return true;
  }
}
