import type { ByteCounter } from '../../datasource/byte-counter.js';
import type { VideoOutput } from '../../model/picture.js';
import type { AudioOutput } from '../../renderers/audio/audio-output.js';
import type { AudioProcessor } from '../../renderers/audio/audio-processor.js';
import type { TimedRenderer } from '../../renderers/timed-renderer.js';
import type { MediaSourceFactory } from '../../source/create-media-source.js';
import type { MediaSource } from '../../source/media-source.js';
import type { PipelineParts } from '../../source/pipeline-parts.js';
import type { AdaptiveParts } from '../../trackselection/adaptive/exo-track-selection.js';
import type { TrackSelector } from '../../trackselection/track-selector.js';
import type { LoadControl } from '../load-control.js';
import type { EngineSettings } from './protocol.js';

/** The replaceable parts of a player. */
export interface EngineParts extends PipelineParts, AdaptiveParts {
  readonly audioOutput: AudioOutput;
  /** Without one, video is neither selected nor decoded. */
  readonly videoOutput?: VideoOutput;
  /** They see the sound last, in the output's format. */
  readonly audioProcessors: readonly AudioProcessor[];
  readonly mediaSourceFactory: MediaSourceFactory;
  readonly trackSelector: TrackSelector;
  readonly loadControl: LoadControl;
  /** How long a source, decoder or processor may keep playback waiting without progress. Default: 10 minutes. */
  readonly stuckTimeoutMs: number;
}

/** What the engine's classes share. */
export interface EngineContext {
  readonly parts: EngineParts;
  readonly playlist: MediaSource;
  /** Of all that the playlist's sources load. */
  readonly arrivals: ByteCounter;
  readonly timedRenderers: readonly TimedRenderer[];
  /** Always the latest. */
  readonly settings: EngineSettings;
  /** Asks for a turn of work, soon. */
  readonly wake: () => void;
}
