// The streams that are measured when the user brings none. Each is made once, and kept.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { ffmpeg, music, pictures } from '../../fixtures/ffmpeg.mjs';

const FRAGMENTED = '-movflags empty_moov+default_base_moof';

// A recipe is a file's name and ffmpeg's arguments, among which another recipe stands for its file.
const song = ['song.wav', music({ seconds: 30, sampleRate: 44100 })];
const encoded = (name, options) => [name, '-stream_loop 3 -i', { recipe: song }, options];
/** With grain, since a clean test picture would leave the entropy decoder little to do. */
const video = (name, options) => [
  name,
  pictures({ seconds: 10, size: '1280x720', rate: 30 }),
  `-vf noise=alls=6:allf=t -c:v libx264 -preset veryfast -g 60 -b:v 4M ${options}`,
];
const aac = encoded('song.m4a', '-c:a aac -b:a 160k');
const high = video('high.mp4', '-profile:v high');
const movie = (name, options = '') => [
  name,
  ...['-stream_loop 11 -i', { recipe: high }, '-i', { recipe: aac }, `-c copy ${options}`],
];
const smallSamples = [
  'small.mp4',
  '-stream_loop 14 -i',
  { recipe: aac },
  `-c copy ${FRAGMENTED} -frag_duration 2000000`,
];

export const STREAMS = [
  ['Extract MPEG-TS', movie('movie.ts')],
  ['Extract MP4', movie('movie.mp4', '-movflags faststart')],
  ['Extract fragmented MP4', movie('fragmented.mp4', `${FRAGMENTED}+frag_keyframe`)],
  ['Extract Matroska', movie('movie.mkv')],
  ['Extract small MP4 samples', smallSamples],
  ['Decode MP3', encoded('song.mp3', '-c:a libmp3lame -b:a 192k')],
  ['Decode AAC-LC', aac],
  ['Decode FLAC', encoded('song.flac', '-c:a flac')],
  ['Decode Vorbis', encoded('song.ogg', '-c:a libvorbis -q:a 5')],
  ['Decode Opus', encoded('song.opus', '-c:a libopus -b:a 128k')],
  ['Decode H.264 Baseline', video('baseline.mp4', '-profile:v baseline')],
  ['Decode H.264 High', high],
].map(([title, recipe]) => ({ title, work: title.startsWith('Extract') ? 'extract' : 'decode', recipe }));

/** The path of a recipe's file in `folder`. Its name holds the recipe's hash, so a stale file is never used. */
export function makeStream(recipe, { folder, onMake }) {
  const [name, ...args] = recipe;
  const hash = createHash('sha256').update(JSON.stringify(recipe)).digest('hex').slice(0, 8);
  const path = join(folder, `${hash}-${name}`);
  if (existsSync(path)) return path;
  const resolved = args.map((arg) => (arg.recipe ? [makeStream(arg.recipe, { folder, onMake })] : arg));
  onMake(name);
  mkdirSync(folder, { recursive: true });
  const partialPath = join(folder, `partial-${name}`);
  ffmpeg(...resolved, [partialPath]);
  renameSync(partialPath, path);
  return path;
}
