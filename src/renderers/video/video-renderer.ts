import { chooseDecoder, type DecoderFactory, noDecoderError } from '../../decoders/decoder-choice.js';
import type { Clock } from '../../model/clock.js';
import { ErrorCode, toPlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { NO_VIDEO_SIZE, type VideoOutput } from '../../model/picture.js';
import { FormatSupport } from '../../model/tracks.js';
import { LazyPlayouts } from '../lazy-playouts.js';
import type { Playout, RendererEvent, TimedRenderer, TimedSupport, TimedTrack } from '../timed-renderer.js';
import { Screen } from './screen.js';

export interface VideoRendererOptions {
  clock: Clock;
  decoders: readonly DecoderFactory[];
  output: VideoOutput | undefined;
  /** How far pictures run ahead of the sound. */
  getAudioDelayUs(): number;
}

/** Shows pictures when their sound is heard. */
export class VideoRenderer implements TimedRenderer {
  readonly trackType = 'video';
  readonly screen: Screen;
  readonly #options: VideoRendererOptions;
  readonly #playouts: LazyPlayouts;

  constructor(options: VideoRendererOptions) {
    this.#options = { ...options, decoders: options.decoders.filter(({ type }) => type === 'video') };
    this.screen = new Screen(options.output);
    this.#playouts = new LazyPlayouts({
      holdsStart: true,
      load: async () => {
        const { VideoPlayout } = await import('./video-playout.js');
        return (track) => new VideoPlayout({ ...this.#options, track, screen: this.screen });
      },
    });
  }

  get isEnabled(): boolean {
    return this.screen.output !== undefined;
  }

  async supports(format: Format): Promise<TimedSupport> {
    if (this.isEnabled) this.#playouts.preload();
    try {
      const { factory, support, refusal } = await chooseDecoder(this.#options.decoders, format);
      if (this.isEnabled) factory?.preload?.(format);
      return { support, refusal: factory ? undefined : noDecoderError(format, support, refusal) };
    } catch (thrown) {
      const refusal = toPlaybackError(thrown, ErrorCode.DECODER_QUERY_FAILED);
      return { support: FormatSupport.UNSUPPORTED_SUBTYPE, refusal };
    }
  }

  open(track: TimedTrack): Playout {
    return this.#playouts.open(track);
  }

  rest(tell: (event: RendererEvent) => void): void {
    this.screen.resize(NO_VIDEO_SIZE, tell);
  }
}
