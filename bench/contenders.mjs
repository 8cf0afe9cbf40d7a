// Each contender does a whole job once, and returns the seconds that it took.
import { spawnSync } from 'node:child_process';
import { openMedia } from 'exowasm';

export const hasFfmpeg = () => spawnSync('ffmpeg', ['-version']).status === 0;

async function timed(work) {
  // Starting ffmpeg forks this process, after which the first write to each page of memory faults.
  await work();
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export async function withMedia(bytes, use) {
  const media = await openMedia(bytes);
  try {
    return await use(media);
  } finally {
    media.close();
  }
}

export async function countSamples(media) {
  let count = 0;
  await media.readSamples(() => void count++);
  return count;
}

export async function decodeSeconds(media) {
  let seconds = 0;
  for await (const { sampleRate, planes } of media.decodeAudio(media.tracks.find(isAudio).index)) {
    seconds += planes[0].length / sampleRate;
  }
  return seconds;
}

export const isAudio = ({ type }) => type === 'audio';

export const exowasm = (bytes, use) => () => timed(() => withMedia(bytes, use));

export function memcpy(bytes) {
  const target = new Uint8Array(bytes.length);
  return () => timed(() => target.set(bytes));
}

/** By ffmpeg's own stopwatch, which leaves out starting the process and opening the file. */
export const nativeFfmpeg = (path, options) => () => {
  const input = ['-nostdin', '-nostats', '-benchmark', '-threads', '1', '-i', `file:${path}`];
  const { status, stderr } = spawnSync('ffmpeg', [...input, ...options.split(' '), '-f', 'null', '-'], {
    encoding: 'utf8',
  });
  const seconds = /rtime=([\d.]+)s/.exec(stderr)?.[1];
  if (status !== 0 || !seconds) throw new Error(`ffmpeg failed: ${stderr.trim().split('\n').at(-1)}`);
  return Math.max(Number(seconds), 0.001);
};
