import type { DecoderFactory } from '../../decoders/decoder-choice.js';
import { ErrorCode, type PlaybackError, toPlaybackError } from '../../model/errors.js';
import type { Pacer } from '../../model/pacer.js';
import { framesToUs, usToFrames } from '../../model/time.js';
import type { AudioOutput } from './audio-output.js';
import type { AudioProcessor } from './audio-processor.js';
import { FormatConverter } from './format-converter.js';
import { type AudioItem, ItemSilence, type ItemSound, TrackSound } from './item-sound.js';
import { OutputFeed } from './output-feed.js';

/** Why `render` stopped. After `'waiting'` the listener hears of progress; after `'yielded'` there is more to do now. */
export type RenderStatus = 'full' | 'needsItem' | 'needsSamples' | 'waiting' | 'yielded';

export interface AudioRendererOptions<Item> {
  output: AudioOutput;
  decoders: readonly DecoderFactory[];
  processors: readonly AudioProcessor[];
  onProgress(): void;
  onCorruptSample(error: PlaybackError, item: Item): void;
}

/** The place of an item among the frames of the feed. */
interface Segment<Item> {
  readonly item: Item;
  readonly startUs: number;
  readonly startFrame: number;
  /** Set once all of it is rendered. */
  endFrame?: number;
  error?: PlaybackError;
}

/** Renders items one after another without a gap, and knows which frame of which item is being heard. */
export class AudioRenderer<Item extends AudioItem> {
  readonly #options: AudioRendererOptions<Item>;
  readonly #feed: OutputFeed;
  #converter: FormatConverter | undefined;
  #setUp: Promise<void> | undefined;
  #setUpError: PlaybackError | undefined;
  #isReleased = false;
  /** From the item that is heard to the one that is rendered. */
  #segments: Segment<Item>[] = [];
  /** Of the last segment, until that is complete. */
  #sound: ItemSound | undefined;
  #isDrained = false;

  constructor(options: AudioRendererOptions<Item>) {
    this.#options = options;
    this.#feed = new OutputFeed(options.output, options.processors);
  }

  /** The item that was begun last. */
  get lastItem(): Item | undefined {
    return this.#segments.at(-1)?.item;
  }

  /** The items that have been begun and not yet left behind. */
  get itemCount(): number {
    return this.#segments.length;
  }

  /** What is heard now, within the first item. */
  get positionUs(): number | undefined {
    const first = this.#segments.at(0);
    if (!first) return undefined;
    const frame = Math.max(first.startFrame, Math.min(this.#feed.heardFrame, first.endFrame ?? Infinity));
    return first.startUs + framesToUs(frame - first.startFrame, this.#options.output.sampleRate);
  }

  /** How many frames of the second item have been heard. Negative before its start. */
  get framesIntoNextItem(): number {
    return this.#feed.heardFrame - (this.#segments.at(1)?.startFrame ?? Infinity);
  }

  get isDry(): boolean {
    return this.#feed.isDry;
  }

  /** Whether `drain` was the last thing asked for, so that all is with the output. */
  get isDrained(): boolean {
    return this.#isDrained;
  }

  /** How far `item` is rendered: `undefined` before it is begun, and `Infinity` once it is complete. */
  renderedUs(item: Item): number | undefined {
    const segment = this.#segmentOf(item);
    return segment && (segment.endFrame === undefined ? this.#sound?.positionUs : Infinity);
  }

  errorOf(item: Item): PlaybackError | undefined {
    return this.#segmentOf(item)?.error;
  }

  /** Precondition: `render` has asked for an item. */
  begin(item: Item): void {
    const { output, decoders, onProgress, onCorruptSample } = this.#options;
    const { audioStream: stream, startUs } = item;
    const listener = { onProgress, onCorruptSample: (error: PlaybackError) => onCorruptSample(error, item) };
    this.#sound = stream ? new TrackSound({ stream, startUs, decoders, listener }) : new ItemSilence(item, output);
    this.#segments.push({ item, startUs, startFrame: this.#writeFrame });
    this.#isDrained = false;
  }

  /** Fills the output. An item that fails ends early, and `errorOf` tells why; a failure of the output throws. */
  render(pacer: Pacer): RenderStatus {
    if (this.#setUpError) throw this.#setUpError;
    if (!this.#converter) {
      this.#setUp ??= this.#load();
      return 'waiting';
    }
    const status = this.#decode(this.#converter, pacer);
    this.#feed.feed();
    return status;
  }

  /** No item follows for now, so nothing may be held back. */
  drain(): void {
    if (this.#isDrained) return;
    this.#converter?.drain(this.#feed);
    this.#feed.drain();
    this.#isDrained = true;
  }

  /** Leaves the first item behind. */
  advance(): void {
    this.#segments.shift();
  }

  /** Takes back all that was rendered after `item`, and with `fromUs` also the rest of the item itself. */
  retractAfter(item: Item, fromUs = Infinity): void {
    const segment = this.#segmentOf(item);
    if (!segment) return;
    const cutFrame = segment.startFrame + usToFrames(fromUs - segment.startUs, this.#options.output.sampleRate);
    if (segment === this.#segments.at(-1) && fromUs === Infinity) return;
    if (cutFrame < (segment.endFrame ?? Infinity)) segment.error = undefined;
    this.#stopSound();
    this.#converter?.drain(this.#feed);
    this.#segments.length = this.#segments.indexOf(segment) + 1;
    segment.endFrame = Math.min(cutFrame, segment.endFrame ?? this.#feed.endFrame);
    this.#feed.retract(segment.endFrame);
    this.#isDrained = false;
  }

  /** Drops all items, and all that is unheard. */
  flush(): void {
    this.#stopSound();
    this.#segments = [];
    this.#converter?.flush();
    this.#feed.flush();
    this.#isDrained = false;
    // Setting up is tried again with the next item.
    if (this.#setUpError) this.#setUp = this.#setUpError = undefined;
  }

  release(): void {
    this.#isReleased = true;
    this.#stopSound();
    this.#converter?.release();
    if (this.#converter || !this.#setUp) this.#feed.release();
  }

  get #writeFrame(): number {
    return this.#feed.endFrame + (this.#converter?.heldFrames ?? 0);
  }

  #segmentOf(item: Item): Segment<Item> | undefined {
    return this.#segments.find((segment) => segment.item === item);
  }

  async #load(): Promise<void> {
    try {
      await this.#feed.configure();
      this.#converter = await FormatConverter.create(this.#options.output);
    } catch (thrown) {
      this.#setUpError = toPlaybackError(thrown, ErrorCode.AUDIO_TRACK_INIT_FAILED);
    }
    if (!this.#isReleased) return this.#options.onProgress();
    this.#converter?.release();
    this.#feed.release();
  }

  #decode(converter: FormatConverter, pacer: Pacer): RenderStatus {
    const sound = this.#sound;
    if (!sound) return 'needsItem';
    while (!this.#feed.isFull) {
      const chunk = sound.read();
      if (!chunk && !sound.isEnded) return sound.needsSamples ? 'needsSamples' : 'waiting';
      if (!chunk) return this.#complete(sound.error);
      try {
        converter.convert(chunk, this.#feed);
      } catch (thrown) {
        return this.#complete(toPlaybackError(thrown, ErrorCode.AUDIO_TRACK_WRITE_FAILED));
      }
      if (pacer.isSliceOver) return 'yielded';
    }
    return 'full';
  }

  #complete(error: PlaybackError | undefined): RenderStatus {
    Object.assign(this.#segments[this.#segments.length - 1], { endFrame: this.#writeFrame, error });
    this.#stopSound();
    return 'needsItem';
  }

  #stopSound(): void {
    this.#sound?.release?.();
    this.#sound = undefined;
  }
}
