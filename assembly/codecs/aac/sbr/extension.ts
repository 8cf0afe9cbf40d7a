import { BitReader } from '../../../bits/bit-reader';
import { isWithin } from '../../vectors';
import { Signal, StreamConfig } from '../config';
import { ParametricStereo } from '../ps/parametric-stereo';
import { ChannelElement, RawDataBlock } from '../raw-data-block';
import { ElementType, FRAME_LINES, MAX_AMPLITUDE, MAX_CHANNELS } from '../syntax';
import { SbrElement } from './element';

/** SBR itself runs at twice this, at the most. */
const MAX_CORE_RATE = 48000;

/**
 * Makes HE-AAC of the core's output, and decides the output format. Once SBR is on it stays on, whatever frames lack,
 * so that the format does not flip.
 */
export class HeExtension {
  isOn: bool = false;
  /** Whether some SBR data has been invalid since this was last cleared. The reason is in `status`. */
  hasFault: bool = false;
  private isAtStart: bool = true;
  private readonly reader: BitReader = new BitReader();
  /** By first output channel. AAC-LC needs none, so each is made when it is first met. */
  private readonly elements: StaticArray<SbrElement | null> = new StaticArray<SbrElement | null>(MAX_CHANNELS);
  private stereo: ParametricStereo | null = null;

  constructor(private readonly config: StreamConfig) {}

  /** Output frames for each of the core's. */
  get upsampling(): i32 {
    return this.isOn && !this.config.isDownsampled ? 2 : 1;
  }

  /** Parametric stereo cannot be seen before an SBR header, so mono is stereo unless the configuration rules it out. */
  outputChannels(coreChannels: i32): i32 {
    return this.isOn && coreChannels == 1 && this.config.ps != Signal.ABSENT ? 2 : coreChannels;
  }

  /** For a new configuration. */
  reset(): void {
    this.isOn = this.config.sbr == Signal.PRESENT;
    this.isAtStart = true;
    this.forgetElements();
  }

  /** For a new layout. */
  forgetElements(): void {
    for (let i = 0; i < MAX_CHANNELS; i++) if (this.elements[i]) this.elements[i]!.reset();
    if (this.stereo) this.stereo!.reset();
  }

  /** After a frame that was lost. */
  interrupt(): void {
    for (let i = 0; i < MAX_CHANNELS; i++) if (this.elements[i]) this.elements[i]!.interrupt();
    if (this.stereo) this.stereo!.interrupt();
  }

  /**
   * Implicit signalling, clause 1.6.5.3. Any SBR data in the first block counts. Later it takes a header and data that
   * are valid, so that damage to AAC-LC does not pass for SBR.
   */
  detect(block: RawDataBlock, source: BitReader): void {
    if (this.isOn || this.config.sbr == Signal.ABSENT || this.config.sampleRate > MAX_CORE_RATE) return;
    for (let i = 0; i < block.elementCount && !this.isOn; i++) {
      const element = block.elements[i];
      if (!element.sbrEndBits) continue;
      this.isOn = this.isAtStart || (this.read(element, source, null) && this.toolOf(element).hasData);
      this.toolOf(element).reset();
    }
    this.isAtStart = false;
  }

  /**
   * Replaces the core's frame in each plane. Returns false if the sound is absurdly loud, or not finite.
   * Precondition: each plane has room for 2048 samples.
   */
  run(block: RawDataBlock, source: BitReader, planes: usize, strideBytes: i32, coreChannels: i32): bool {
    const channelCount = this.outputChannels(coreChannels);
    if (channelCount > coreChannels && !this.stereo) this.stereo = new ParametricStereo();
    const stereo = channelCount > coreChannels ? this.stereo : null;
    const isDownsampled = this.config.isDownsampled;
    const sizeBytes = 4 * FRAME_LINES * this.upsampling;
    let missing = (1 << channelCount) - 1;
    for (let i = 0; i < block.elementCount; i++) {
      const element = block.elements[i];
      const tool = this.toolOf(element);
      const plane = planes + element.firstOutput * strideBytes;
      if (!element.sbrEndBits) tool.skip();
      else if (!this.read(element, source, stereo)) this.hasFault = true;
      missing &= ~(((1 << (stereo ? 2 : element.channelCount)) - 1) << element.firstOutput);
      if (stereo != null && stereo.parameters.hasHeader) {
        tool.extendToStereo(plane, plane + strideBytes, stereo, isDownsampled);
        continue;
      }
      for (let side = 0; side < element.channelCount; side++)
        tool.extend(plane + side * strideBytes, side, isDownsampled);
      if (!stereo) continue;
      stereo.noteMonoFrame();
      memory.copy(plane + strideBytes, plane, sizeBytes);
    }
    for (let channel = 0; channel < channelCount; channel++) {
      const plane = planes + channel * strideBytes;
      if (missing & (1 << channel)) memory.fill(plane, 0, sizeBytes);
      else if (!isWithin(plane, sizeBytes, MAX_AMPLITUDE)) return false;
    }
    return true;
  }

  private read(element: ChannelElement, source: BitReader, stereo: ParametricStereo | null): bool {
    this.reader.reset(source.start, source.sizeBytes);
    this.reader.skip(element.sbrStartBits);
    const isPair = element.type == ElementType.PAIR;
    return this.toolOf(element).read(this.reader, element.sbrEndBits, 2 * this.config.sampleRate, isPair, stereo);
  }

  private toolOf(element: ChannelElement): SbrElement {
    if (!this.elements[element.firstOutput]) this.elements[element.firstOutput] = new SbrElement();
    return this.elements[element.firstOutput]!;
  }
}
