import { createHash } from 'node:crypto';
import { h264Decoder, openMedia } from 'exowasm';
import { fixtureBytes } from '../../support/fixtures.js';

export const HASHES = JSON.parse(Buffer.from(fixtureBytes('h264/hashes.json')).toString());

export async function readTrack(name) {
  const media = await openMedia(fixtureBytes(`h264/${name}.mp4`));
  const samples = [];
  await media.readSamples(({ timeUs, isKeyFrame, data }) => {
    samples.push({ timeUs, isKeyFrame, data: data.slice() });
  });
  const { format } = media.tracks[0];
  media.close();
  return { format, samples };
}

function describePicture({ planes, strides, ...picture }, writtenCount) {
  const hash = createHash('md5');
  planes.forEach((plane, index) => {
    const [width, height] = [picture.width, picture.height].map((size) => (index ? size / 2 : size));
    for (let y = 0; y < height; y++) hash.update(plane.subarray(y * strides[index], y * strides[index] + width));
  });
  return { ...picture, hash: hash.digest('hex'), shade: planes[0][0], writtenCount };
}

/** Gives the pictures, each with the count of samples that had gone in by then, and the reports of damage. */
export async function decode({ format = { sampleMimeType: 'video/avc' }, samples }) {
  const pictures = [];
  const reports = [];
  const listener = { onProgress() {}, onCorruptSample: (error) => reports.push(error.message) };
  const decoder = await h264Decoder().create(format, listener);
  try {
    for (let count = 0; !decoder.isEnded; count++) {
      if (count < samples.length) decoder.write(samples[count]);
      else decoder.end();
      for (let picture; (picture = decoder.read());) pictures.push(describePicture(picture, count + 1));
    }
  } finally {
    decoder.release();
  }
  return { pictures, reports, hashes: pictures.map(({ hash }) => hash), shades: pictures.map(({ shade }) => shade) };
}
