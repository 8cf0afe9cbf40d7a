import { BitReader, MAX_READ_BITS } from '../../bits/bit-reader';
import { AudioCodec, malformed, status } from '../audio-codec';
import { ChannelLayout } from './channel-layout';
import { StreamConfig } from './config';
import { RawDataBlock } from './raw-data-block';
import { FRAME_BYTES, FRAME_LINES, MAX_CHANNELS } from './syntax';
import { Synthesis } from './synthesis';

/** A sample is one block, but for an ADTS frame, which may have four. */
const MAX_BLOCKS = 4;
/** SBR doubles a block. The extra cache line keeps the planes from sharing cache sets. */
const STRIDE_BYTES = MAX_BLOCKS * 2 * FRAME_BYTES + 64;
const planes = memory.data(MAX_CHANNELS * STRIDE_BYTES, 64);

/**
 * AAC-LC, and HE-AAC if `Extension` is `HeExtension` and not `NoExtension`. Its configuration is an
 * AudioSpecificConfig, or is empty if the container has none.
 */
export class AacDecoder<Extension> extends AudioCodec {
  private readonly reader: BitReader = new BitReader();
  private readonly config: StreamConfig = new StreamConfig();
  private readonly block: RawDataBlock = new RawDataBlock();
  private readonly synthesis: Synthesis = new Synthesis();
  private readonly extension: Extension = instantiate<Extension>(this.config);
  private layout: ChannelLayout = new ChannelLayout();
  /** Before parametric stereo. */
  private coreChannels: i32 = 0;

  private get blockFrames(): i32 {
    return FRAME_LINES * this.extension.upsampling;
  }

  configure(config: usize, sizeBytes: i32, sampleRate: i32, channelCount: i32): bool {
    this.synthesis.reset(this.block);
    this.block.noise.reset();
    this.layout.clear();
    this.config.clear();
    this.reader.reset(config, sizeBytes);
    if (!(sizeBytes ? this.config.read(this.reader, this.layout) : this.config.setSampleRate(sampleRate))) return false;
    status.planes = planes;
    status.strideBytes = STRIDE_BYTES;
    this.extension.reset();
    // Until a frame shows the layout, this serves only for silence.
    this.coreChannels = this.layout.channelCount || (channelCount > 0 ? min(channelCount, MAX_CHANNELS) : 2);
    this.describeOutput();
    return true;
  }

  decode(sample: usize, sizeBytes: i32): bool {
    status.frameCount = 0;
    if (sizeBytes == 0) return true;
    this.reader.reset(sample, sizeBytes);
    this.block.noise.startSample(sample, sizeBytes);
    this.extension.hasFault = false;
    let isIntact = this.block.read(this.reader, this.config.rateIndex) && this.arrangeChannels();
    if (isIntact) this.extension.detect(this.block, this.reader);
    this.describeOutput();
    isIntact = isIntact && this.appendBlock();
    while (isIntact && this.readFurtherBlock()) isIntact = this.appendBlock();
    // Where only the SBR data is corrupt, the core is better than silence.
    if (isIntact) return !this.extension.hasFault;
    this.synthesis.reset(this.block);
    this.extension.interrupt();
    status.setSilence(status.frameCount + this.blockFrames);
    return false;
  }

  private describeOutput(): void {
    status.sampleRate = this.config.sampleRate * this.extension.upsampling;
    status.channelCount = this.extension.outputChannels(this.coreChannels);
  }

  /** What follows the first block is padding, unless it is a whole block with all the stream's elements. */
  private readFurtherBlock(): bool {
    if (this.reader.bitsLeft == 0 || status.frameCount == MAX_BLOCKS * this.blockFrames) return false;
    if (this.reader.peek(MAX_READ_BITS) == 0 || !this.block.read(this.reader, this.config.rateIndex)) return false;
    return this.block.elementCount > 0 && this.block.elementCount == this.layout.elementCount && this.claimOutputs();
  }

  private appendBlock(): bool {
    const target = planes + (status.frameCount << 2);
    const isSound =
      this.synthesis.run(this.block, target, STRIDE_BYTES, this.coreChannels) &&
      (!this.extension.isOn || this.extension.run(this.block, this.reader, target, STRIDE_BYTES, this.coreChannels));
    if (!isSound) return malformed('its sound is far beyond full scale');
    status.frameCount += this.blockFrames;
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
    if (channelCount > 0 && channelCount != this.coreChannels) {
      this.coreChannels = channelCount;
      this.extension.forgetElements();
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
