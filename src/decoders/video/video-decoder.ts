import type { PlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import type { Picture } from '../../model/picture.js';
import type { Sample } from '../../model/sample.js';
import type { FormatSupport } from '../../model/tracks.js';

/**
 * A picture with the time of the sample that it came from. It is borrowed until the decoder's next `read`, `write`,
 * `end` or `release`. What it leaves out is taken from the format.
 */
export interface DecodedPicture extends Omit<Picture, 'rotationDegrees' | 'pixelWidthHeightRatio'> {
  readonly pixelWidthHeightRatio?: number;
}

export interface VideoDecoderListener {
  /** A decoder that works in the background has output, has ended or takes input again. */
  onProgress(): void;
  /** A corrupt sample was concealed or left out. Decoding goes on. */
  onCorruptSample(error: PlaybackError): void;
}

/** Decodes one format, from a key frame on. A seek makes a new one. Methods throw `PlaybackError`. */
export interface VideoDecoder {
  /** Whether `write` or `end` may be called now. They are only called once `read` has given nothing. */
  readonly wantsInput: boolean;
  /** Whether `end` was called and all output has been read. */
  readonly isEnded: boolean;
  /** Takes samples in decoding order. The sample is borrowed for the call. */
  write(sample: Sample): void;
  /** No more input follows, so pictures that were held back for reordering come out. */
  end(): void;
  /** The next picture in presentation order, or `undefined` if there is none yet. */
  read(): DecodedPicture | undefined;
  release(): void;
}

/** A video codec, as a value for the `decoders` option. */
export interface VideoDecoderFactory {
  readonly type: 'video';
  readonly name: string;
  supports(format: Format): FormatSupport | Promise<FormatSupport>;
  /** Names what it lacks for a format that exceeds its capabilities, such as `interlaced video`. */
  explainRefusal?(format: Format): string | undefined;
  create(format: Format, listener: VideoDecoderListener): Promise<VideoDecoder>;
  /** May start to load what `create` will need for a format that it handles. */
  preload?(format: Format): void;
}
