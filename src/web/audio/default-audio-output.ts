import type { AudioOutput } from '../../renderers/audio/audio-output.js';
import { WebAudioOutput } from './web-audio-output.js';

/** For a player that is given no output. Where there is no Web Audio, the player fails when it first has sound. */
export function createDefaultAudioOutput(): AudioOutput {
  return new WebAudioOutput();
}
