// Reads and plays media with nothing but ECMAScript and WebAssembly. The host brings a clock and a way to read files.
import { BytesDataSource, createPlayer, ErrorCode, openMedia, PlaybackError, PullAudioOutput } from 'exowasm';
import { Checksum } from './checksum.mjs';

/**
 * @typedef {object} Host
 * @property {import('exowasm').Clock} clock
 * @property {(path: string) => Uint8Array} readFile
 * @property {(line: string) => void} print
 */

/**
 * Prints a line of JSON for each argument, which is `MEDIA` or `MEDIA+SUBTITLES`.
 * @param {Host} host
 * @param {string[]} args
 */
export async function report({ clock, readFile, print }, args) {
  const parts = { clock, dataSourceFactory: () => fileSource(readFile) };
  for (const [uri, ...subtitles] of args.map((arg) => arg.split('+'))) {
    try {
      const item = { uri, subtitles: subtitles.map((uri) => ({ uri })) };
      const read = uri.endsWith('.m3u8') ? undefined : await readAll(uri, parts); // Only the Player takes streams.
      print(JSON.stringify({ uri, read, played: await play(item, parts) }));
    } catch (error) {
      print(JSON.stringify({ uri, error: String(error) }));
    }
  }
}

/**
 * @param {Host['readFile']} readFile
 * @returns {import('exowasm').DataSource}
 */
function fileSource(readFile) {
  /** @type {BytesDataSource | undefined} */
  let file;
  return {
    async open(spec) {
      try {
        file = new BytesDataSource(readFile(spec.uri));
      } catch (cause) {
        throw new PlaybackError(ErrorCode.IO_FILE_NOT_FOUND, 'it cannot be read', { cause }); // Or it is retried.
      }
      return file.open(spec);
    },
    read: async () => file?.read(),
    close: () => file?.close(),
  };
}

/**
 * @param {string} uri
 * @param {import('exowasm').OpenMediaOptions} parts
 */
async function readAll(uri, parts) {
  const [samples, sound, pictures] = [new Checksum(), new Checksum(), new Checksum()];
  const media = await openMedia(uri, parts);
  try {
    await media.readSamples(({ data }) => samples.add(data));
    if (media.tracks.some(({ type }) => type === 'audio')) {
      await media.seekTo(0);
      for await (const { planes } of media.decodeAudio()) sound.addSound(planes);
    }
    if (media.tracks.some(({ type }) => type === 'video')) {
      await media.seekTo(0);
      for await (const picture of media.decodeVideo()) pictures.addPicture(picture);
    }
    return { title: media.metadata.title, samples, sound, pictures };
  } finally {
    media.close();
  }
}

/**
 * @param {import('exowasm').MediaItemInput} item
 * @param {import('exowasm').PlayerOptions} parts
 */
async function play(item, parts) {
  const [sound, pictures] = [new Checksum(), new Checksum()];
  /** @type {(string | undefined)[]} */
  const texts = [];
  const audioOutput = new PullAudioOutput({ sampleRate: 48_000, channelCount: 2 });
  const player = createPlayer({ ...parts, audioOutput, videoOutput: { render: (each) => pictures.addPicture(each) } });
  try {
    player.addListener({ onCues: ({ cues }) => texts.push(...cues.map(({ text }) => text)) });
    player.setTrackSelectionParameters({ selectUndeterminedTextLanguage: true });
    player.setMediaItems([item]);
    player.prepare();
    player.play();
    for await (const { planes } of audioOutput) sound.addSound(planes);
    return { title: player.getMediaMetadata().title, sound, pictures, texts };
  } finally {
    player.release();
  }
}
