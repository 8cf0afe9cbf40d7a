import type { PlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import type { Picture } from '../../model/picture.js';
import type { Sample } from '../../model/sample.js';
import type { SampleStream } from '../../queue/sample-stream.js';
import { StreamDecoder, type StreamDecoderOptions } from '../stream-decoder.js';
import type { DecodedPicture } from './video-decoder.js';

/** More than a codec holds back for reordering and a decoder in the background has queued. */
const MAX_PENDING_SAMPLES = 64;

export interface VideoTrackDecoderOptions extends StreamDecoderOptions {
  /** The first picture to give is the one that is on show at this time. The stream starts at a key frame. */
  startUs: number;
}

/** Turns a stream into exactly the pictures that are seen: none from before the start, and none past a clip. */
export class VideoTrackDecoder {
  readonly #stream: SampleStream;
  readonly #startUs: number;
  readonly #decoder: StreamDecoder<'video'>;
  /** The times of the samples that have gone in, and whose pictures have yet to come out. */
  #pendingUs: number[] = [];
  /** The latest sample so far that is not after the start. */
  #firstShownUs = -Infinity;
  #isStarted = false;
  #isPastEnd = false;
  /** A copy of what may be the picture at the start, kept until the next one shows whether it is. */
  #candidate: Picture | undefined;
  #following: Picture | undefined;

  constructor(options: VideoTrackDecoderOptions) {
    this.#stream = options.stream;
    this.#startUs = options.startUs;
    this.#decoder = new StreamDecoder('video', options, (sample) => this.#noteSample(sample));
  }

  /** Whether the last `read` gave nothing for want of samples. Otherwise the listener will hear of progress. */
  get needsSamples(): boolean {
    return this.#decoder.needsSamples;
  }

  get isEnded(): boolean {
    return (this.#isPastEnd || this.#decoder.isEnded) && !this.#candidate && !this.#following;
  }

  /** Once it has ended: the failure that ended it early. */
  get error(): PlaybackError | undefined {
    return this.#decoder.error;
  }

  get format(): Format | undefined {
    return this.#decoder.format;
  }

  get pendingCount(): number {
    return this.#pendingUs.length;
  }

  /** Whether a picture is known to follow the last one by `timeUs`. */
  isReplacedBy(timeUs: number): boolean {
    const nextUs = Math.min(
      this.#following?.timeUs ?? Infinity,
      this.#stream.peek()?.timeUs ?? Infinity,
      ...this.#pendingUs,
    );
    return nextUs <= timeUs && nextUs < (this.#stream.endTimeUs ?? Infinity);
  }

  /**
   * The next picture, borrowed until the next call. The way from a key frame to the start can be long, so it gives up
   * for now when `mustYield` says so.
   */
  read(mustYield?: () => boolean): Picture | undefined {
    const following = this.#following;
    this.#following = undefined;
    if (following || this.#isStarted) return following ?? this.#readWithinEnd();
    for (let picture; (picture = this.#readWithinEnd());) {
      if (picture.timeUs === this.#startUs) this.#candidate = undefined;
      if (picture.timeUs >= this.#startUs) return this.#start(picture);
      if (picture.timeUs >= this.#firstShownUs) this.#candidate = copyOf(picture);
      if (mustYield?.()) return undefined;
    }
    return this.#isPastEnd || this.#decoder.isEnded ? this.#start(undefined) : undefined;
  }

  release(): void {
    this.#candidate = this.#following = undefined;
    this.#decoder.release();
  }

  #start(next: Picture | undefined): Picture | undefined {
    const first = this.#candidate;
    this.#isStarted = true;
    this.#candidate = undefined;
    if (first) this.#following = next;
    return first ?? next;
  }

  #noteSample({ timeUs }: Sample): void {
    if (timeUs <= this.#startUs) this.#firstShownUs = Math.max(this.#firstShownUs, timeUs);
    if (this.#pendingUs.push(timeUs) > MAX_PENDING_SAMPLES) this.#pendingUs.shift();
  }

  #readWithinEnd(): Picture | undefined {
    const decoded = this.#isPastEnd ? undefined : this.#decoder.read();
    if (!decoded) return undefined;
    this.#pendingUs = this.#pendingUs.filter((timeUs) => timeUs > decoded.timeUs);
    this.#isPastEnd = decoded.timeUs >= (this.#stream.endTimeUs ?? Infinity);
    return this.#isPastEnd ? undefined : complete(decoded, this.format);
  }
}

/** The container's pixel aspect overrules the stream's, as it is the one that remuxing tools set. */
function complete(decoded: DecodedPicture, format: Format | undefined): Picture {
  const { timeUs, width, height, planes, strides, colorInfo } = decoded;
  return {
    timeUs,
    width,
    height,
    planes,
    strides,
    colorInfo:
      colorInfo && format?.colorInfo ? { ...format.colorInfo, ...colorInfo } : (colorInfo ?? format?.colorInfo),
    rotationDegrees: format?.rotationDegrees ?? 0,
    pixelWidthHeightRatio: format?.pixelWidthHeightRatio ?? decoded.pixelWidthHeightRatio ?? 1,
  };
}

function copyOf(picture: Picture): Picture {
  return { ...picture, planes: picture.planes.map((plane) => new Uint8Array(plane)), strides: [...picture.strides] };
}
