import type { DataSourceFactory } from '../datasource/data-source.js';
import { nameOfInput } from '../model/media-input.js';
import { nodeClock } from '../node/node-clock.js';
import { Player } from '../player/player.js';
import { PullAudioOutput } from '../renderers/audio/outputs/index.js';
import { isReadOnce } from './inputs.js';
import type { Library } from './library.js';
import { describeManifest, type ManifestTrack } from './manifest-description.js';
import { formatManifest } from './manifest-table.js';
import { formatJson } from './probe-json.js';

export interface ProbeManifestOptions {
  type: 'hls' | 'dash';
  dataSourceFactory: DataSourceFactory;
  json?: boolean;
  samples?: boolean;
}

/** It prints what the manifest states, even if it then throws for something that the manifest leads to. */
export async function probeManifest(library: Library, uri: string, options: ProbeManifestOptions): Promise<void> {
  const { type, dataSourceFactory, json, samples } = options;
  if (samples) throw new Error(`${nameOfInput(uri)}: a manifest holds no samples; probe one of its segments`);
  const { description, error } = await describeManifest(uri, {
    type,
    parts: { clock: nodeClock, dataSourceFactory },
    loadTracks: (await isReadOnce(uri)) ? undefined : () => tracksOf(library, uri, dataSourceFactory),
  });
  console.log(json ? formatJson(description) : formatManifest(description));
  if (error) throw error;
}

/** Only a player opens segments, with their keys, ranges and initialization. */
async function tracksOf(
  { createPlayer }: Library,
  uri: string,
  dataSourceFactory: DataSourceFactory,
): Promise<ManifestTrack[]> {
  const audioOutput = new PullAudioOutput({ sampleRate: 48000, channelCount: 1 });
  const player = createPlayer({ audioOutput, dataSourceFactory });
  try {
    return await new Promise((resolve, reject) => {
      const report = (): void => {
        // The player offers timed metadata in every HLS stream, in case some comes.
        const groups = player.getCurrentTracks().groups.filter(({ type }) => type !== 'metadata');
        resolve(groups.flatMap(({ type, formats }) => formats.map((format) => ({ type, format }))));
      };
      player.addListener({
        onTracksChanged: ({ groups }) => void (groups.length && report()),
        onPlaybackStateChanged: (state) => void (state >= Player.STATE_READY && report()),
        onPlayerError: reject,
      });
      // Sound that no decoder takes would otherwise fail the item.
      player.setTrackSelectionParameters({ disabledTrackTypes: ['audio'] });
      player.setMediaItems([uri]);
      player.prepare();
    });
  } finally {
    player.release();
  }
}
