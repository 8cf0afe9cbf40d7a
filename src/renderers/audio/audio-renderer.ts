import type { DecoderFactory } from '../../decoders/decoder-choice.js';
import { ErrorCode, type PlaybackError, toPlaybackError } from '../../model/errors.js';
import type { Pacer } from '../../model/pacer.js';
import { framesToUs, usToFrames } from '../../model/time.js';
import { type DspInstance, dspModule } from '../../wasm/dsp.js';
import type { AudioOutput } from './audio-output.js';
import type { AudioProcessor } from './audio-processor.js';
import { Crossfader } from './crossfader.js';
import { FormatConverter } from './format-converter.js';
import { ItemGain } from './item-gain.js';
import { type AudioItem, ItemSilence, type ItemSound, PaddedSound, TrackSound } from './item-sound.js';
import { OutputFeed } from './output-feed.js';
import type { Segment } from './segment.js';
import type { SoundSettings } from './sound-stages.js';

/** Reading the clock allocates, so it is read once in this many frames, which take a small part of a slice. */
const UNTIMED_FRAMES = 16_384;

/** Why `render` stopped. After `'waiting'` the listener hears of progress; after `'yielded'` there is more to do now. */
export type RenderStatus = 'full' | 'needsItem' | 'needsSamples' | 'waiting' | 'yielded';

export interface AudioRendererOptions<Item> {
  output: AudioOutput;
  decoders: readonly DecoderFactory[];
  processors: readonly AudioProcessor[];
  /** The fade that is wanted after `item`, and 0 for none. `next` is given once it has been begun. */
  crossfadeUsAfter(item: Item, next: Item | undefined): number;
  /** The factor that evens out the loudness of `item` at a position. */
  gainOf(item: Item, positionUs: number): number;
  onProgress(): void;
  onCorruptSample(error: PlaybackError, item: Item): void;
}

/** What needs WASM, and so comes with the first item. */
interface Parts<Item> {
  readonly converter: FormatConverter;
  readonly dsp: DspInstance;
  readonly gain: ItemGain;
  readonly feed: OutputFeed;
  readonly crossfader: Crossfader<Item>;
}

/** Renders items one after another without a gap, and knows which frame of which item is being heard. */
export class AudioRenderer<Item extends AudioItem> {
  readonly #options: AudioRendererOptions<Item>;
  #parts: Parts<Item> | undefined;
  /** Stands for the attempt to make the parts, which may be over. */
  #setUp: object | undefined;
  #setUpError: PlaybackError | undefined;
  #isReleased = false;
  /** From the item that is heard to the one that is rendered. */
  readonly #segments: Segment<Item>[] = [];
  /** Of the last segment, until that is complete. */
  #sound: ItemSound | undefined;
  #isDrained = false;

  constructor(options: AudioRendererOptions<Item>) {
    this.#options = options;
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
    return first && this.#timeUsOf(first, this.#heardFrame);
  }

  /** How many frames of the second item have been heard. Negative before its start. */
  get framesIntoNextItem(): number {
    return this.#heardFrame - (this.#segments.at(1)?.startFrame ?? Infinity);
  }

  get isDry(): boolean {
    return this.#parts?.feed.isDry ?? true;
  }

  /** Whether `drain` was the last thing asked for, so that all has been heard once it is dry. */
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
    const sound = stream && new TrackSound({ stream, startUs, decoders, listener, silenceFormat: output });
    if (!sound) this.#sound = new ItemSilence(item, output);
    else this.#sound = item.pacingStream ? new PaddedSound(sound, item, output) : sound;
    this.#segments.push({ item, startUs, startFrame: this.#writeFrame });
    this.#parts?.gain.startItem();
    this.#isDrained = false;
  }

  /** Fills the output. An item that fails ends early, and `errorOf` tells why; a failure of the output throws. */
  render(pacer: Pacer, settings: SoundSettings, liveSpeed = 1): RenderStatus {
    if (this.#setUpError) throw this.#setUpError;
    if (!this.#parts) {
      if (!this.#setUp) void this.#load((this.#setUp = {}));
      return 'waiting';
    }
    this.#parts.feed.follow(settings);
    this.#parts.feed.trimSpeed(liveSpeed);
    const status = this.#decode(this.#parts, pacer);
    this.#passOn(this.#parts);
    return status;
  }

  /** No item follows for now, so nothing may be held back. */
  drain(): void {
    if (this.#isDrained || !this.#parts) return;
    this.#isDrained = true;
    this.#parts.converter.drain(this.#parts.gain);
    this.#passOn(this.#parts);
  }

  /** Where the first item was left for a skip over silence, if one has been heard since the last call. */
  takeSkippedFromUs(): number | undefined {
    const first = this.#segments.at(0);
    const skip = first && this.#parts?.feed.takeSkipBefore(first.endFrame ?? Infinity);
    return skip && this.#timeUsOf(first, skip.fromFrame);
  }

  /** Leaves the first item behind. */
  advance(): void {
    this.#segments.shift();
  }

  /** Takes back all that was rendered after `item`, and with `fromUs` also the rest of the item itself. */
  retractAfter(item: Item, fromUs = Infinity): void {
    const segment = this.#segmentOf(item);
    if (!segment || !this.#parts) return;
    const { converter, gain, feed, crossfader } = this.#parts;
    const cutFrame = segment.startFrame + usToFrames(fromUs - segment.startUs, this.#options.output.sampleRate);
    if (segment === this.#segments.at(-1) && fromUs === Infinity) return;
    this.#stopSound();
    converter.drain(gain);
    crossfader.separate(segment);
    if (cutFrame < (segment.endFrame ?? Infinity)) segment.error = undefined;
    this.#segments.length = this.#segments.indexOf(segment) + 1;
    segment.endFrame = Math.min(cutFrame, segment.endFrame ?? feed.endFrame);
    feed.retract(segment.endFrame);
    this.#isDrained = false;
    this.#passOn(this.#parts);
  }

  /** Drops all items, and all that is unheard. */
  flush(): void {
    this.#stopSound();
    this.#segments.length = 0;
    this.#options.output.flush();
    if (this.#parts?.dsp.isPoisoned || this.#parts?.converter.isPoisoned) {
      this.#releaseParts();
      this.#setUp = undefined;
    }
    this.#parts?.converter.flush();
    this.#parts?.feed.reset();
    this.#isDrained = false;
    // Setting up is tried again with the next item.
    if (this.#setUpError) this.#setUp = this.#setUpError = undefined;
  }

  /** Stops waiting for a processor or a module that does not answer. The next `render` asks again. */
  abandonSetUp(): void {
    if (!this.#parts) this.#setUp = undefined;
  }

  release(): void {
    this.#isReleased = true;
    this.#stopSound();
    if (this.#parts || this.#setUpError || !this.#setUp) this.#releaseParts();
  }

  get #heardFrame(): number {
    return this.#parts?.feed.heardFrame ?? 0;
  }

  get #writeFrame(): number {
    return this.#parts ? this.#parts.feed.endFrame + this.#parts.converter.heldFrames : 0;
  }

  #timeUsOf({ startUs, startFrame, endFrame = Infinity }: Segment<Item>, frame: number): number {
    return startUs + framesToUs(Math.max(0, Math.min(frame, endFrame) - startFrame), this.#options.output.sampleRate);
  }

  #segmentOf(item: Item): Segment<Item> | undefined {
    for (const segment of this.#segments) if (segment.item === item) return segment;
    return undefined;
  }

  async #load(setUp: object): Promise<void> {
    const { output, processors, crossfadeUsAfter, onProgress } = this.#options;
    const segments = this.#segments;
    // The silence that stands in for an item without sound is its clock.
    const canSkip = (frame: number): boolean =>
      segments.findLast(({ startFrame }) => startFrame <= frame)?.item.audioStream !== undefined;
    const fadeFramesAfter = (item: Item, next: Item | undefined): number =>
      usToFrames(crossfadeUsAfter(item, next), output.sampleRate);
    let converter, dsp;
    try {
      converter = await FormatConverter.create(output);
      dsp = await dspModule.acquire();
      const feed = new OutputFeed({ output, processors, dsp, canSkip });
      if (setUp === this.#setUp) await feed.configure();
      if (setUp !== this.#setUp) throw new Error('it came too late');
      this.#parts = {
        converter,
        dsp,
        gain: new ItemGain(feed.workbench, feed),
        feed,
        crossfader: new Crossfader({ feed, segments, fadeFramesAfter, spareFrames: output.bufferFrames }),
      };
    } catch (thrown) {
      converter?.release();
      dsp?.release();
      if (setUp !== this.#setUp) return;
      this.#setUpError = toPlaybackError(thrown, ErrorCode.AUDIO_TRACK_INIT_FAILED);
    }
    if (this.#isReleased) this.#releaseParts();
    else onProgress();
  }

  #releaseParts(): void {
    this.#parts?.converter.release();
    this.#parts?.dsp.release();
    this.#parts = undefined;
    for (const processor of this.#options.processors) processor.release?.();
  }

  /** In real time the end of an item plays rather than wait for its fade, which can still be mixed in while unheard. */
  #passOn({ feed, crossfader }: Parts<Item>): void {
    crossfader.join();
    if (this.#isDrained) feed.drain();
    else feed.feed(this.#options.output.isOffline ? crossfader.unsettledFrame : Infinity);
  }

  #decode(parts: Parts<Item>, pacer: Pacer): RenderStatus {
    const { converter, gain, feed, crossfader } = parts;
    const sound = this.#sound;
    const item = this.lastItem;
    if (!sound || !item) return 'needsItem';
    gain.moveTo(this.#options.gainOf(item, sound.positionUs));
    for (let timedFrame = feed.endFrame; ;) {
      if (feed.hasBatch) this.#passOn(parts);
      if (feed.isOutputFull && feed.waitingFrames >= crossfader.lookaheadFrames) return 'full';
      const chunk = sound.read();
      if (!chunk && !sound.isEnded) return sound.needsSamples ? 'needsSamples' : 'waiting';
      if (!chunk) return this.#complete(sound.error);
      try {
        converter.convert(chunk, gain);
      } catch (thrown) {
        return this.#complete(toPlaybackError(thrown, ErrorCode.AUDIO_TRACK_WRITE_FAILED));
      }
      if (feed.endFrame - timedFrame < UNTIMED_FRAMES) continue;
      timedFrame = feed.endFrame;
      if (pacer.isSliceOver) return 'yielded';
    }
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
