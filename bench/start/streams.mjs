// Makes the HLS streams with ffmpeg. Each has two variants, segments of four seconds, and a tone from its first frame.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';

const SECONDS = 24;
const SOUND = ['-f', 'lavfi', '-i', `sine=frequency=440:sample_rate=44100:duration=${SECONDS}`];
const PICTURES = ['-f', 'lavfi', '-i', `testsrc2=size=640x360:rate=25:duration=${SECONDS}`];
const AAC = '-map 0:a -map 0:a -c:a aac -ac 2 -b:a:0 64k -b:a:1 128k'.split(' ');
const H264 = '-map 1:v -map 1:v -c:v libx264 -preset veryfast -g 50 -b:v:0 400k -b:v:1 800k'.split(' ');

export const STREAMS = {
  ts: { title: 'AAC in TS', options: [...SOUND, ...AAC, '-var_stream_map', 'a:0 a:1'] },
  fmp4: {
    title: 'AAC in fMP4',
    options: [...SOUND, ...AAC, '-var_stream_map', 'a:0 a:1', '-hls_segment_type', 'fmp4'],
  },
  video: {
    title: 'H.264 and AAC in TS',
    hasVideo: true,
    options: [...SOUND, ...PICTURES, ...AAC, ...H264, '-var_stream_map', 'v:0,a:0 v:1,a:1'],
  },
};

/** Writes `folder/name/main.m3u8` and what it lists. */
export function makeStream(folder, name) {
  mkdirSync(join(folder, name));
  const hls = '-f hls -hls_time 4 -hls_playlist_type vod -master_pl_name main.m3u8'.split(' ');
  execFileSync('ffmpeg', ['-v', 'error', ...STREAMS[name].options, ...hls, join(folder, name, 'variant-%v.m3u8')]);
}
