import { AudioTrackDecoder } from '../decoders/audio/audio-track-decoder.js';
import { chooseDecoder, type DecoderFactory, noDecoderError } from '../decoders/decoder-choice.js';
import { VideoTrackDecoder, type VideoTrackDecoderOptions } from '../decoders/video/video-track-decoder.js';
import type { ExtractedTrack } from '../extractors/extraction/extracted-tracks.js';
import type { Extraction } from '../extractors/extraction/extraction.js';
import { TrackStream } from '../extractors/extraction/track-stream.js';
import type { AudioChunk } from '../model/audio.js';
import { blameItem, ErrorCode, PlaybackError } from '../model/errors.js';
import { type Format, SelectionFlag, type TrackType } from '../model/format.js';
import type { MediaMetadata } from '../model/media-metadata.js';
import type { Picture } from '../model/picture.js';
import type { MediaSample } from '../model/sample.js';
import type { BoundedWaits } from './bounded-waits.js';
import { SampleMerger } from './sample-merger.js';

/** Sample times that start this near zero get passed to `seekTo` as positions, and must not be overshot. */
const MAX_LEAD_IN_US = 500_000;

/** A track that `openMedia` has found. Its samples have `index` as their `trackIndex`. */
export interface MediaTrack {
  readonly index: number;
  readonly type: TrackType;
  readonly format: Format;
}

export interface DecodeAudioOptions {
  /** Hears of each corrupt sample, which becomes silence of its length. */
  onCorruptSample?(error: PlaybackError): void;
}

export interface DecodeVideoOptions {
  /** Hears of each corrupt sample, which is concealed or left out. */
  onCorruptSample?(error: PlaybackError): void;
}

interface TrackDecoder<Output> {
  readonly needsSamples: boolean;
  readonly isEnded: boolean;
  readonly error: PlaybackError | undefined;
  read(): Output | undefined;
  release(): void;
}

interface Decoding<Output> {
  readonly type: 'audio' | 'video';
  readonly Decoder: new (options: VideoTrackDecoderOptions) => TrackDecoder<Output>;
}

/** Open media. It has one position, which reading and decoding move, and serves one read at a time. */
export class MediaReader {
  readonly tracks: readonly MediaTrack[];
  readonly #extraction: Extraction;
  readonly #decoders: readonly DecoderFactory[];
  readonly #name: string;
  readonly #waits: BoundedWaits;
  /** The last seek. A read starts afresh when this is no longer the one that it knows. */
  #seek = { positionUs: 0, done: Promise.resolve() };
  /** Stands for the read that may go on. */
  #activeRead: object | undefined;
  #isClosed = false;

  /** @internal */
  constructor({
    extraction,
    decoders,
    name,
    waits,
  }: {
    extraction: Extraction;
    decoders: readonly DecoderFactory[];
    name: string;
    waits: BoundedWaits;
  }) {
    this.#extraction = extraction;
    this.#decoders = decoders;
    this.#name = name;
    this.#waits = waits;
    this.tracks = extraction.tracks.map(({ type, format }, index) => ({ index, type, format }));
  }

  /** Such as `MPEG-TS`. */
  get containerName(): string {
    return this.#extraction.containerName;
  }

  get durationUs(): number | undefined {
    return this.#extraction.seekMap.durationUs;
  }

  get isSeekable(): boolean {
    return this.#extraction.seekMap.isSeekable;
  }

  get metadata(): MediaMetadata {
    return this.#extraction.metadata;
  }

  /** `readSamples` goes on from the key frame at or before `timeUs`, and decoding from that very frame or picture. */
  async seekTo(timeUs: number): Promise<void> {
    if (!(timeUs >= 0 && timeUs < Infinity)) throw new RangeError(`timeUs must be a number from 0 up, got ${timeUs}`);
    this.#throwIfClosed();
    if (!this.#activeRead) this.#extraction.enableOnly(this.#extraction.tracks);
    this.#seek = { positionUs: timeUs, done: this.#waits.forInput(this.#extraction.seek(timeUs)) };
    await this.#seek.done;
    if (!this.#isClosed && !this.#extraction.tracks.some(({ queue }) => queue.hasUnread))
      this.#throwIfFailed(this.#extraction.error);
  }

  /** Calls back for each sample from here to the end, in the container's order. It waits for a promise that it gets. */
  async readSamples(onSample: (sample: MediaSample) => unknown): Promise<void> {
    if (typeof onSample !== 'function') throw new TypeError('onSample must be a function');
    const extraction = this.#extraction;
    const read = this.#startRead(extraction.tracks);
    const merger = new SampleMerger(extraction.tracks);
    try {
      while (await this.#mayGoOn(read)) {
        const { positionUs } = this.#seek;
        if (positionUs > 0) this.#skipPreRoll(positionUs);
        const wait = this.#deliver(merger, onSample, read);
        if (wait) await wait;
        else if (extraction.isEnded) return this.#throwIfFailed(extraction.error);
        else await this.#load();
      }
    } finally {
      this.#endRead(read);
    }
  }

  /** The sound of a track, by default the first that can be decoded, from here to the end. */
  decodeAudio(trackIndex?: number, options: DecodeAudioOptions = {}): AsyncGenerator<AudioChunk, void> {
    if (trackIndex !== undefined && this.tracks[trackIndex]?.type !== 'audio') {
      throw new RangeError(`trackIndex must be that of an audio track, got ${trackIndex}`);
    }
    return this.#decode({ type: 'audio', Decoder: AudioTrackDecoder }, trackIndex, options);
  }

  /** The pictures of a track, by default the first that can be decoded, from the one on show here to the end. */
  decodeVideo(trackIndex?: number, options: DecodeVideoOptions = {}): AsyncGenerator<Picture, void> {
    if (trackIndex !== undefined && this.tracks[trackIndex]?.type !== 'video') {
      throw new RangeError(`trackIndex must be that of a video track, got ${trackIndex}`);
    }
    return this.#decode({ type: 'video', Decoder: VideoTrackDecoder }, trackIndex, options);
  }

  /** Stops loading and frees everything. A read under way ends. */
  close(): void {
    this.#isClosed = true;
    this.#activeRead = undefined;
    this.#extraction.release();
    this.#waits.endAll();
  }

  /** Gives out what is queued. Returns a promise if it had to stop before that was done. */
  #deliver(
    merger: SampleMerger,
    onSample: (sample: MediaSample) => unknown,
    read: object,
  ): Promise<unknown> | undefined {
    const seek = this.#seek;
    for (let sample; (sample = merger.read());) {
      const result = onSample(sample);
      if (result instanceof Promise) return result;
      if (seek !== this.#seek || read !== this.#activeRead) return Promise.resolve();
    }
    return undefined;
  }

  #skipPreRoll(positionUs: number): void {
    const { startTimeUs } = this.#extraction;
    const timeUs = positionUs + (startTimeUs > MAX_LEAD_IN_US ? startTimeUs : Math.min(0, startTimeUs));
    for (const { queue } of this.#extraction.tracks) if (queue.readIndex === queue.firstIndex) queue.skipTo(timeUs);
  }

  async *#decode<Output>(
    { type, Decoder }: Decoding<Output>,
    trackIndex: number | undefined,
    options: DecodeAudioOptions | DecodeVideoOptions,
  ): AsyncGenerator<Output, void> {
    const track = await this.#decodableTrack(type, trackIndex);
    const read = this.#startRead([track]);
    let onProgress: (() => void) | undefined;
    const listener = {
      onProgress: () => onProgress?.(),
      onCorruptSample: (error: PlaybackError) => options.onCorruptSample?.(blameItem(this.#name, error)),
    };
    const stream = new TrackStream(this.#extraction, track, this.#name);
    let decoder: TrackDecoder<Output> | undefined;
    try {
      for (let seek; await this.#mayGoOn(read);) {
        if (!decoder || seek !== this.#seek) {
          seek = this.#seek;
          decoder?.release();
          decoder = new Decoder({ stream, decoders: this.#decoders, listener, startUs: seek.positionUs });
        }
        for (let chunk; seek === this.#seek && read === this.#activeRead && (chunk = decoder.read());) yield chunk;
        if (seek !== this.#seek || read !== this.#activeRead) continue;
        if (decoder.isEnded) return this.#throwIfFailed(decoder.error);
        if (decoder.needsSamples) await this.#load();
        else await this.#waits.forDecoder(new Promise<void>((resolve) => (onProgress = resolve)));
      }
    } finally {
      decoder?.release();
      this.#endRead(read);
    }
  }

  /** Asked up front, since a track that cannot even be extracted has no sample to fail on. */
  async #decodableTrack(wanted: TrackType, trackIndex: number | undefined): Promise<ExtractedTrack> {
    const isDefault = ({ format }: ExtractedTrack): number => (format.selectionFlags ?? 0) & SelectionFlag.DEFAULT;
    const tracks = this.#extraction.tracks
      .filter(({ type }, index) => type === wanted && index === (trackIndex ?? index))
      .sort((a, b) => isDefault(b) - isDefault(a));
    let error: PlaybackError | undefined;
    for (const track of tracks) {
      const choice = chooseDecoder(this.#decoders, track.format);
      await this.#waits.forDecoder(choice);
      this.#throwIfClosed();
      const { factory, support, refusal } = await choice;
      if (factory) return track;
      error ??= noDecoderError(track.format, support, refusal);
    }
    throw blameItem(
      this.#name,
      error ?? new PlaybackError(ErrorCode.DECODING_FORMAT_UNSUPPORTED, `it has no ${wanted} track`),
    );
  }

  #load(): Promise<void> {
    for (const { queue } of this.#extraction.tracks) queue.discardToRead();
    return this.#waits.forInput(this.#extraction.load());
  }

  #startRead(tracks: readonly ExtractedTrack[]): object {
    this.#throwIfClosed();
    this.#extraction.enableOnly(tracks);
    return (this.#activeRead = {});
  }

  #endRead(read: object): void {
    if (read === this.#activeRead) this.#activeRead = undefined;
  }

  async #mayGoOn(read: object): Promise<boolean> {
    while (this.#extraction.isSeeking && !this.#isClosed) await this.#seek.done;
    if (this.#isClosed) return false;
    if (read !== this.#activeRead) throw new Error('another read of this media has taken over');
    return true;
  }

  #throwIfClosed(): void {
    if (this.#isClosed) throw new Error('the media is closed');
  }

  #throwIfFailed(error: PlaybackError | undefined): void {
    if (error) throw blameItem(this.#name, error);
  }
}
