import { SpeakerAudioOutput } from '../node/audio/index.js';
import { inputFactory } from './inputs.js';
import type { Library } from './library.js';
import { runPlaylist } from './playlist.js';
import { createProgressDisplay } from './progress.js';

export async function play({ createPlayer }: Library, uris: readonly string[]): Promise<void> {
  const display = createProgressDisplay(process.stdout);
  const audioOutput = new SpeakerAudioOutput({ onSilent: (reason) => display.say(`Playing silently: ${reason}.`) });
  const player = createPlayer({ audioOutput, dataSourceFactory: inputFactory() });
  await runPlaylist(player, { uris, verb: 'Playing', display });
}
