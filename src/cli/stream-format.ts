import type { DataSourceFactory } from '../datasource/data-source.js';
import type { AudioDecoder } from '../decoders/audio/audio-decoder.js';
import type { DecoderFactory } from '../decoders/decoder-choice.js';
import { defaultDecoders } from '../decoders/default-decoders.js';
import type { AudioFormat } from '../model/audio.js';
import { Player } from '../player/player.js';
import { PullAudioOutput } from '../renderers/audio/outputs/index.js';
import type { Library } from './library.js';

export interface StreamFormatOptions {
  dataSourceFactory: DataSourceFactory;
  /** For a stream without sound. */
  fallback: AudioFormat;
}

/** The format of the first sound of an HLS or DASH stream, which only a player can open. */
export async function streamFormatOf(
  { createPlayer }: Library,
  uri: string,
  { dataSourceFactory, fallback }: StreamFormatOptions,
): Promise<AudioFormat> {
  let player: Player | undefined;
  try {
    return await new Promise((resolve, reject) => {
      const decoders = defaultDecoders().map((factory) => reporting(factory, resolve));
      player = createPlayer({ audioOutput: new PullAudioOutput(fallback), dataSourceFactory, decoders });
      player.addListener({
        onTracksChanged({ groups }) {
          const hasSound = groups.some(({ type, selected }) => type === 'audio' && selected.includes(true));
          if (groups.length && !hasSound) resolve(fallback);
        },
        // Sound that starts late leaves the output full of silence, and the player ready.
        onPlaybackStateChanged: (state) => void (state >= Player.STATE_READY && resolve(fallback)),
        onPlayerError: reject,
      });
      player.setMediaItems([uri]);
      player.prepare();
    });
  } finally {
    player?.release();
  }
}

function reporting(factory: DecoderFactory, onFormat: (format: AudioFormat) => void): DecoderFactory {
  if (factory.type !== 'audio') return factory;
  const create = async (...args: Parameters<typeof factory.create>): Promise<AudioDecoder> => {
    const decoder = await factory.create(...args);
    const read = decoder.read.bind(decoder);
    decoder.read = () => {
      const audio = read();
      if (audio) onFormat({ sampleRate: audio.sampleRate, channelCount: audio.planes.length });
      return audio;
    };
    return decoder;
  };
  return { type: 'audio', name: factory.name, supports: (format) => factory.supports(format), create };
}
