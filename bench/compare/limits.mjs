// The rows that show what the machine can do.
import { spawnSync } from 'node:child_process';
import { countsInLog, ffmpegArguments } from './ffmpeg-command.mjs';

/** `undefined` if ffmpeg is not installed. */
export function ffmpegVersion() {
  const { stdout } = spawnSync('ffmpeg', ['-version'], { encoding: 'utf8' });
  return /version (n?[\d.]+|\S+)/.exec(stdout ?? '')?.[1];
}

export function memcpy(bytes) {
  const target = new Uint8Array(bytes.length);
  return () => void target.set(bytes);
}

/** Timed by its own stopwatch, which leaves out starting the process and opening the file. */
export const nativeFfmpeg = (_bytes, job) => () => {
  const options = { encoding: 'utf8', maxBuffer: 2 ** 28 };
  const { status, stderr } = spawnSync('ffmpeg', ffmpegArguments(`file:${job.path}`, job), options);
  return { ...countsInLog(stderr, status), ownTimeMs: 1000 * /rtime=([\d.]+)s/.exec(stderr)[1] };
};
