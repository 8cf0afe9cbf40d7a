import type { AudioChunk } from '../../model/audio.js';
import type { PlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import type { Sample } from '../../model/sample.js';
import type { FormatSupport } from '../../model/tracks.js';

/** The sound of one sample. It is borrowed until the decoder's next call. */
export interface DecodedAudio extends AudioChunk {
  /** The time of the sample that it came from. */
  readonly timeUs: number;
}

export interface AudioDecoderListener {
  /** A decoder that works in the background has output, has ended or takes input again. */
  onProgress(): void;
  /** A corrupt sample was replaced by silence of its length. Decoding goes on. */
  onCorruptSample(error: PlaybackError): void;
}

/** Decodes one format. It trims nothing: delay, padding and pre-roll are the caller's. Methods throw `PlaybackError`. */
export interface AudioDecoder {
  /** Whether `write` or `end` may be called now. False while output waits to be read. */
  readonly wantsInput: boolean;
  /** Whether `end` was called and all output has been read. */
  readonly isEnded: boolean;
  /** The sample is borrowed for the call. */
  write(sample: Sample): void;
  /** No more input follows. */
  end(): void;
  /** The next output, which is never empty, or `undefined` if there is none yet. */
  read(): DecodedAudio | undefined;
  release(): void;
}

/** A codec, as a value for the `decoders` option. */
export interface AudioDecoderFactory {
  readonly type: 'audio';
  readonly name: string;
  supports(format: Format): FormatSupport | Promise<FormatSupport>;
  /** Names the limit that a format is over, if it exceeds its capabilities. */
  explainRefusal?(format: Format): string | undefined;
  create(format: Format, listener: AudioDecoderListener): Promise<AudioDecoder>;
  /** May start to load what `create` will need for a format that it handles, as a manifest describes it. */
  preload?(format: Format): void;
}
