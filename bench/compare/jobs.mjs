// What there is to do with a file: extract it, and decode its first audio and its first video track.
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { openMedia } from 'exowasm';
import { isAudioOrVideo } from './exowasm.mjs';

/** These containers have no samples of their own, so each library cuts the sound as it likes. */
const UNCUT_CONTAINERS = ['WAV'];

export async function jobsOf(path) {
  const media = await openMedia(path);
  const { containerName: container, durationUs } = media;
  const tracks = media.tracks.filter(isAudioOrVideo).map(({ index, type, format }) => {
    const { sampleMimeType: mimeType, codecs, channelCount } = format;
    return { index, type, mimeType, codecs, channelCount };
  });
  media.close();
  const name = basename(path);
  const mimeTypes = tracks.map(({ mimeType }) => mimeType);
  const input = { path, container, sizeBytes: statSync(path).size, durationUs, mimeTypes };
  const unit = UNCUT_CONTAINERS.includes(container) ? 'bytes' : 'samples';
  const decodings = Object.entries({ video: 'pictures', audio: 'frames' }).flatMap(([type, unit]) => {
    const track = tracks.find((track) => track.type === type);
    return track ? [{ ...input, title: `Decode ${type} of ${name}`, work: 'decode', unit, track }] : [];
  });
  return [{ ...input, title: `Extract ${name}`, work: 'extract', unit }, ...decodings];
}
