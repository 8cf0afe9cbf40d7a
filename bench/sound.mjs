// Measures the change of speed and pitch, through a whole player, against ffmpeg's filters on the same sound.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createPlayer, PullAudioOutput } from 'exowasm';

const SECONDS = 120;
const RUNS = 5;
const CASES = [
  { speed: 1, pitch: 1, filter: 'anull' },
  { speed: 0.5, pitch: 1, filter: 'atempo=0.5' },
  { speed: 1.5, pitch: 1, filter: 'atempo=1.5' },
  { speed: 4, pitch: 1, filter: 'atempo=4' },
  { speed: 1, pitch: 1.25, filter: 'atempo=0.8,asetrate=60000,aresample=48000' },
];

async function playerSeconds(bytes, { speed, pitch }) {
  const audioOutput = new PullAudioOutput({ sampleRate: 48000, channelCount: 2 });
  const player = createPlayer({ audioOutput });
  const start = process.cpuUsage();
  player.setPlaybackParameters({ speed, pitch });
  player.setMediaItem(bytes);
  player.prepare();
  player.play();
  let frameCount = 0;
  for await (const { planes } of audioOutput) frameCount += planes[0].length;
  const { user, system } = process.cpuUsage(start);
  player.release();
  if (frameCount !== Math.round((SECONDS * 48000) / speed)) throw new Error(`got ${frameCount} frames`);
  return (user + system) / 1e6;
}

function ffmpegSeconds(path, { filter }) {
  const { stderr } = spawnSync('ffmpeg', ['-benchmark', '-i', path, '-af', filter, '-f', 'null', '-']);
  const [, user, system] = /utime=([\d.]+)s stime=([\d.]+)s/.exec(stderr);
  return Number(user) + Number(system);
}

const folder = mkdtempSync(join(tmpdir(), 'exowasm-bench-'));
try {
  const path = join(folder, 'noise.wav');
  const noise = (seed) => `anoisesrc=d=${SECONDS}:c=pink:r=48000:seed=${seed}`;
  execFileSync('ffmpeg', ['-v', 'error', '-filter_complex', `${noise(1)}[l];${noise(2)}[r];[l][r]amerge`, path]);
  const bytes = readFileSync(path);
  let plain;
  for (const options of CASES) {
    let [ours, theirs] = [Infinity, Infinity];
    for (let run = 0; run < RUNS; run++) {
      ours = Math.min(ours, await playerSeconds(bytes, options));
      theirs = Math.min(theirs, ffmpegSeconds(path, options));
    }
    // The first case changes nothing, so it tells what reading and putting out cost.
    plain ??= { ours, theirs };
    const timesRealTime = (seconds) => `${Math.round(SECONDS / options.speed / seconds)}× real time`;
    const share = ((ours - plain.ours) / (theirs - plain.theirs)).toFixed(2);
    const added =
      options === CASES[0]
        ? ''
        : `; the change alone ${timesRealTime(ours - plain.ours)}, ${share} of ffmpeg's CPU time`;
    console.log(`speed ${options.speed}, pitch ${options.pitch}: ${timesRealTime(ours)}${added}`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
