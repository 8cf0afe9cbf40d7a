// Each open and each read of a playback meets each fault in turn. FAULTS=all runs every case, and not a seeded few.
import { createCipheriv } from 'node:crypto';
import { Player } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { FAULTS, FaultyPlayback } from '../support/faulty-playback.js';
import { fixtureBytes } from '../support/fixtures.js';
import { BASE, listed, onDemand, packedSegment, range, usualFile } from '../support/hls.js';
import { offlineStreams } from '../support/offline-streams.js';
import { nextTask } from '../support/player-rig.js';
import { seededRandom } from '../support/random.js';
import { floatWav } from '../support/wav.js';

const CASES_PER_FAULT = process.env.FAULTS === 'all' ? Infinity : 1;
const KEY = Buffer.alloc(16, 7);

function encrypted(index) {
  const cipher = createCipheriv('aes-128-cbc', KEY, Buffer.alloc(16).fill(index, 15));
  return Buffer.concat([cipher.update(packedSegment(index)), cipher.final()]);
}

/** Only the fake data source answers for these URLs. */
const scenario = (items, files, sampleRate = 8000) => ({
  items: items.map((item) => (item.uri ? item : BASE + item)),
  files: Object.fromEntries(Object.entries(files).map(([name, file]) => [BASE + name, Buffer.from(file)])),
  sampleRate,
});
const file = (name, sampleRate) => scenario([name], { [name]: fixtureBytes(name) }, sampleRate);
const hls = (...names) => scenario([names[0]], Object.fromEntries(names.map((name) => [name, usualFile(name)])));
const ramp = floatWav([Float32Array.from(range(4000), (frame) => frame / 4000)], 8000);
const subtitles = range(8).map((i) => `${i + 1}\n00:00:00,${i}00 --> 00:00:00,${i}50\nline ${i}\n`);

const PLAIN = {
  WAV: scenario(['a.wav'], { 'a.wav': ramp }),
  MP3: file('mp3/variable.mp3', 44100),
  ADTS: file('hls/song.aac'),
  FLAC: file('flac-files/stereo.flac', 11025),
  Ogg: file('ogg/vorbis.ogg', 44100),
  Matroska: file('matroska/flac.mka', 22050),
  'MP4 with its index last': file('mp4/index-last.mp4', 22050),
  // With even time stamps: `prepare()` goes on by them, whereas playing through closes gaps of under 200 ms.
  'fragmented MP4': file('hls/fragments.m4s'),
  'MPEG-TS': file('ts/h264-aac.ts', 24000),
  playlist: scenario(['a.wav', 'b.aac', 'c.wav'], { 'a.wav': ramp, 'b.aac': packedSegment(0), 'c.wav': ramp }),
  'HLS of TS': hls('muxed.m3u8', ...range(4).map((i) => `muxed${i}.ts`)),
  'HLS of fMP4': hls('fragments.m3u8', 'fragments.m4s'),
  'HLS with a key': scenario(['main.m3u8'], {
    'main.m3u8': onDemand('#EXT-X-KEY:METHOD=AES-128,URI="key"', listed(range(3))),
    key: KEY,
    ...Object.fromEntries(range(3).map((i) => [`${i}.aac`, encrypted(i)])),
  }),
  DASH: scenario(['show.mpd'], {
    ...offlineStreams(),
    'show.mpd': offlineStreams()['show.mpd'].replace(/<Representation id="low".*?<\/Representation>/s, ''),
  }),
  subtitles: scenario([{ uri: `${BASE}b.aac`, subtitles: [{ uri: `${BASE}b.srt`, selectionFlags: 1 }] }], {
    'b.aac': packedSegment(0),
    'b.srt': subtitles.join('\n'),
  }),
};
const SCENARIOS = {
  ...PLAIN,
  'MP4 through the cache': { ...PLAIN['MP4 with its index last'], isCached: true },
  'HLS through the cache': { ...PLAIN['HLS with a key'], isCached: true },
  'DASH through the cache': { ...PLAIN.DASH, isCached: true },
};

const firstDifference = (actual, expected, tolerance = 0) =>
  actual.findIndex((value, i) => !(Math.abs(value - expected[i]) <= tolerance));

async function check(clean, fault, target) {
  const run = await new FaultyPlayback(clean.scenario, { fault, target }).start();
  const { player, sound } = run;
  try {
    const error = await run.play();
    expect(run.wasHit, 'the fault was met').toBe(true);
    expect(firstDifference(sound, clean.sound), 'the first wrong frame').toBe(-1);
    for (const { errorCode, message } of [error ?? [], run.trackErrors].flat()) {
      expect(errorCode, message).toBe(fault.errorCode);
    }
    if (error) {
      expect(sound.length, 'what was good has played').toBeGreaterThanOrEqual(clean.calls.get(target));
      expect(player.getPlaybackState()).toBe(Player.STATE_IDLE);
      expect(player.getMediaItemCount()).toBe(clean.scenario.items.length);
      expect(error.itemName).toBe(player.getCurrentMediaItem().uri);
      run.heal();
      expect(await run.play()).toBeUndefined();
    } else if (!fault.errorCode) expect(run.cues).toEqual(clean.cues);
    // Sound does not wait long for a subtitle file, and so is over before one that hangs is given up.
    else if (target.includes('.srt') && run.cues.length < clean.cues.length) {
      expect(run.trackErrors.length + run.hangCount).toBe(1);
    }
    expect(sound.length, 'frames in all').toBe(clean.sound.length);
    expect(firstDifference(sound, clean.sound, 1e-4), 'the first wrong frame after prepare()').toBe(-1);
  } finally {
    player.release();
  }
  await nextTask();
  expect({ timers: run.clock.pendingCount, sources: run.openCount }).toEqual({ timers: 0, sources: 0 });
}

describe.each(Object.entries(SCENARIOS))('%s', (name, scenario) => {
  it('recovers from each fault with the same sound, or reports it and can go on', async () => {
    const clean = await new FaultyPlayback(scenario).start();
    expect(await clean.play()).toBeUndefined();
    clean.player.release();
    expect(clean.sound.length).toBeGreaterThan(1000);
    expect(clean.cues).toHaveLength(name === 'subtitles' ? subtitles.length : 0);

    const random = seededRandom(clean.sound.length + name.length);
    const failures = [];
    let caseCount = 0;
    for (const [faultName, fault] of Object.entries(FAULTS)) {
      const targets = [...clean.calls.keys()].filter((call) => !fault.isOfReads || call.startsWith('read'));
      for (let left = CASES_PER_FAULT; left > 0 && targets.length; left--, caseCount++) {
        const [target] = targets.splice(Math.floor(random() * targets.length), 1);
        await check(clean, fault, target).catch(({ message }) => failures.push(`${target} ${faultName}: ${message}`));
      }
    }
    if (CASES_PER_FAULT === Infinity) console.log(`${name}: ${caseCount} cases`);
    expect(failures.sort().join('\n')).toBe('');
  }, 600_000);
});
