import { RangeDecoder } from '../range-decoder';
import { findPeriod, repeatPeriod } from './concealment';
import { FrameReader } from './frame-reader';
import { FrameLayout, HYBRID_START_BAND, SHORT_FRAMES, SPECTRUM_BYTES } from './layout';
import { average } from './lines';
import { PostFilter } from './post-filter';
import { ChannelSynthesis } from './synthesis';
import { END_BANDS } from './tables.generated';

const spectrum = memory.data(2 * SPECTRUM_BYTES, 16);

/** The transform layer of Opus, RFC 6716 section 4.3. With one output channel, `right` is left alone. */
export class CeltDecoder {
  private readonly layout: FrameLayout;
  private readonly reader: FrameReader;
  private readonly channels: StaticArray<ChannelSynthesis>;
  /** A frame's post-filter sets in 2.5 ms late, after the overlap. These are the last to set in, and the next. */
  private readonly activeFilter: PostFilter = new PostFilter();
  private readonly pendingFilter: PostFilter = new PostFilter();
  /** 0 unless the last frame was lost. */
  private concealedPeriod: i32 = 0;

  constructor(range: RangeDecoder, outputCount: i32) {
    const layout = new FrameLayout();
    this.layout = layout;
    this.reader = new FrameReader(range, layout, outputCount == 2);
    this.channels = new StaticArray<ChannelSynthesis>(outputCount);
    for (let channel = 0; channel < outputCount; channel++) this.channels[channel] = new ChannelSynthesis();
    this.reset();
  }

  reset(): void {
    this.reader.reset();
    this.activeFilter.clear();
    this.pendingFilter.clear();
    this.concealedPeriod = 0;
    for (let channel = 0; channel < this.channels.length; channel++) this.channels[channel].reset();
  }

  /** Holds for the frames that follow. */
  setCoding(bandwidth: i32, isStereo: bool): void {
    this.layout.endBand = END_BANDS[bandwidth];
    this.layout.channelCount = isStereo ? 2 : 1;
  }

  /**
   * Decodes the frame that the range decoder is on, or returns false through `malformed`.
   *
   * Precondition: it lasts 2.5, 5, 10 or 20 ms, and if it is hybrid, it is at least super-wideband.
   */
  decode(frameCount: i32, isHybrid: bool, left: usize, right: usize): bool {
    const layout = this.layout;
    layout.sizeShift = ctz(frameCount / SHORT_FRAMES);
    layout.startBand = isHybrid ? HYBRID_START_BAND : 0;
    if (!this.reader.read(spectrum)) return false;
    if (layout.channelCount > this.channels.length) average(spectrum, spectrum + SPECTRUM_BYTES, frameCount);

    const filter = this.reader.header.postFilter;
    const laterFrames = frameCount - SHORT_FRAMES;
    for (let channel = 0; channel < this.channels.length; channel++) {
      const synthesis = this.channels[channel];
      synthesis.transform(spectrum + min(channel, layout.channelCount - 1) * SPECTRUM_BYTES, layout);
      this.pendingFilter.apply(synthesis.sound, SHORT_FRAMES, this.activeFilter);
      if (laterFrames) filter.apply(synthesis.sound + (SHORT_FRAMES << 2), laterFrames, this.pendingFilter);
      synthesis.emit(channel ? right : left, frameCount);
    }
    this.activeFilter.copyFrom(laterFrames ? filter : this.pendingFilter);
    this.pendingFilter.copyFrom(filter);
    this.concealedPeriod = 0;
    return true;
  }

  /** Precondition: `frameCount` is a multiple of 2.5 ms, up to 20. */
  conceal(frameCount: i32, left: usize, right: usize): void {
    if (!this.concealedPeriod) this.concealedPeriod = findPeriod(this.channels[0].sound);
    for (let channel = 0; channel < this.channels.length; channel++) {
      const synthesis = this.channels[channel];
      repeatPeriod(synthesis.sound, frameCount, this.concealedPeriod);
      synthesis.emit(channel ? right : left, frameCount);
    }
    // The repeated sound has been through the filter already.
    this.activeFilter.clear();
    this.pendingFilter.clear();
  }
}
