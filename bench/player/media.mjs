// The media that the player is measured on.
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { ffmpeg, music } from '../../fixtures/ffmpeg.mjs';

/** A short clip is encoded once and repeated, which is quick and changes nothing for a parser or a decoder. */
const CLIP_SECONDS = 20;
/** `sparse` gives the same length of sound in fewer samples, at about the same bit rate. */
const CODECS = {
  aac: { clipName: 'clip.m4a', options: '-c:a aac -b:a 128k', sampleFrames: 1024, sparse: { sampleRate: 16000 } },
  mp3: {
    clipName: 'clip.mp3',
    options: '-c:a libmp3lame -b:a 128k',
    sampleFrames: 1152,
    sparse: { sampleRate: 32000 },
  },
  opus: {
    clipName: 'clip.opus',
    options: '-c:a libopus -b:a 96k',
    sampleFrames: 960,
    sparse: { options: '-c:a libopus -b:a 96k -frame_duration 60', sampleFrames: 2880 },
  },
  // Its frames are numbered, so they cannot be repeated as they are.
  flac: {
    clipName: 'clip.wav',
    options: '-c:a pcm_s16le',
    muxing: '-compression_level 0 -frame_size 1152',
    sampleFrames: 1152,
    sparse: { muxing: '-compression_level 0 -frame_size 4608', sampleFrames: 4608 },
  },
};

export const KINDS = {
  'AAC in MP4': { ...CODECS.aac, name: 'media.m4a' },
  'AAC in MPEG-TS': { ...CODECS.aac, name: 'media.ts' },
  'AAC in ADTS': { ...CODECS.aac, name: 'media.aac' },
  'AAC in HLS': { ...CODECS.aac, name: 'media.m3u8', muxing: '-c copy -hls_time 6 -hls_playlist_type vod' },
  MP3: { ...CODECS.mp3, name: 'media.mp3' },
  'Opus in Ogg': { ...CODECS.opus, name: 'media.opus' },
  'Opus in WebM': { ...CODECS.opus, name: 'media.webm' },
  FLAC: { ...CODECS.flac, name: 'media.flac' },
};

/** Writes so many seconds of a kind under `folder`. What is there already is used again. */
export function generate(folder, kind, { seconds, isSparse = false }) {
  const recipe = { ...KINDS[kind], ...(isSparse && KINDS[kind].sparse) };
  const { name, clipName, options, sampleFrames, sampleRate = 48000, muxing = '-c copy' } = recipe;
  const clip = join(folder, `${isSparse ? 'sparse' : 'usual'}-${clipName}`);
  if (!existsSync(clip)) ffmpeg(music({ seconds: CLIP_SECONDS, sampleRate }), options, [clip]);
  const home = join(folder, `${name}-${seconds}${isSparse ? '-sparse' : ''}`);
  const uri = join(home, name);
  mkdirSync(home, { recursive: true });
  if (!existsSync(uri)) ffmpeg(`-stream_loop ${Math.ceil(seconds / CLIP_SECONDS) - 1} -i`, [clip], muxing, [uri]);
  return { uri, seconds, sampleRate, samplesPerSecond: sampleRate / sampleFrames };
}
