import { checkArray, checkObject } from '../model/arguments.js';
import { checkVideoOutput } from '../model/picture.js';
import { checkStuckTimeoutMs } from '../model/stuck-timer.js';
import { type AudioOutput, checkAudioOutput } from '../renderers/audio/audio-output.js';
import { defaultMediaSourceFactory } from '../source/create-media-source.js';
import type { PipelineParts } from '../source/pipeline-parts.js';
import { DefaultBandwidthMeter } from '../trackselection/adaptive/default-bandwidth-meter.js';
import { DefaultTrackSelector } from '../trackselection/default-track-selector.js';
import type { EngineParts } from './engine/engine-context.js';
import { PlaybackEngine } from './engine/playback-engine.js';
import { DefaultLoadControl } from './load-control.js';
import { Player } from './player.js';

/** Each part has a default. That of `audioOutput` is Web Audio, or in Node the speaker. */
export interface PlayerOptions extends Partial<EngineParts> {
  /** See `Player.setCrossfadeMs`. */
  readonly crossfadeMs?: number;
}

export function completeEngineParts(
  options: PlayerOptions,
  parts: PipelineParts,
  audioOutput: AudioOutput,
): EngineParts {
  const { audioProcessors = [], mediaSourceFactory = defaultMediaSourceFactory } = options;
  const { trackSelector = new DefaultTrackSelector(), loadControl = new DefaultLoadControl() } = options;
  const { bandwidthMeter = new DefaultBandwidthMeter({ clock: parts.clock }), trackSelectionFactory } = options;
  if (trackSelectionFactory !== undefined && typeof trackSelectionFactory !== 'function')
    throw new TypeError('trackSelectionFactory must be a function');
  checkAudioOutput(audioOutput);
  if (typeof mediaSourceFactory !== 'function') throw new TypeError('mediaSourceFactory must be a function');
  return {
    ...parts,
    audioOutput,
    videoOutput: checkVideoOutput('videoOutput', options.videoOutput),
    audioProcessors: checkArray('audioProcessors', audioProcessors),
    mediaSourceFactory,
    trackSelector: checkObject('trackSelector', trackSelector),
    loadControl: checkObject('loadControl', loadControl),
    bandwidthMeter: checkObject('bandwidthMeter', bandwidthMeter),
    trackSelectionFactory,
    stuckTimeoutMs: checkStuckTimeoutMs(options.stuckTimeoutMs),
  };
}

/** A player whose engine runs on this thread. */
export function assemblePlayer(parts: EngineParts, { crossfadeMs }: PlayerOptions = {}): Player {
  const { clock, audioOutput } = parts;
  const player = new Player({
    clock,
    audioOutput,
    connect: (settings, onUpdate) => new PlaybackEngine(parts, settings, onUpdate),
  });
  if (crossfadeMs !== undefined) player.setCrossfadeMs(crossfadeMs);
  return player;
}
