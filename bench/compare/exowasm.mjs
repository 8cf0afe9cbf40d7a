// Our own adapter, through the public API.
import { openMedia } from 'exowasm';

export const isAudioOrVideo = ({ type }) => type === 'audio' || type === 'video';

export const exowasm = (bytes, job) => async () => {
  const media = await openMedia(bytes);
  try {
    return await (job.work === 'extract' ? extract(media) : decode(media, job.track));
  } finally {
    media.close();
  }
};

async function extract(media) {
  const isCounted = media.tracks.map(isAudioOrVideo);
  const counts = { samples: 0, bytes: 0 };
  await media.readSamples(({ trackIndex, data }) => {
    if (!isCounted[trackIndex]) return;
    counts.samples++;
    counts.bytes += data.length;
  });
  return counts;
}

async function decode(media, { type, index }) {
  const counts = { frames: 0, pictures: 0 };
  if (type === 'audio') for await (const { planes } of media.decodeAudio(index)) counts.frames += planes[0].length;
  else for (const pictures = media.decodeVideo(index); !(await pictures.next()).done;) counts.pictures++;
  return counts;
}
