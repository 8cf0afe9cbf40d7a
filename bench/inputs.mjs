// The streams that are measured when the user brings none.
import { join } from 'node:path';
import { ffmpeg, music, pictures } from '../fixtures/ffmpeg.mjs';

/** A short clip is encoded once and repeated, which is quick and changes nothing for a parser or a decoder. */
const CLIP_SECONDS = 10;
const MOVIE_REPEATS = 6;
const SONG_REPEATS = 18;

/** Writes them into `folder`, and returns their paths. */
export function generateInputs(folder) {
  const clip = join(folder, 'clip.mp4');
  ffmpeg(
    pictures({ seconds: CLIP_SECONDS, size: '1280x720', rate: 30 }),
    music({ seconds: CLIP_SECONDS }),
    '-c:v libx264 -preset ultrafast -g 60 -b:v 4M -c:a aac -b:a 160k',
    [clip],
  );
  const repeat = (name, count, options) => {
    ffmpeg(`-stream_loop ${count - 1} -i`, [clip], options, [join(folder, name)]);
    return join(folder, name);
  };
  return [
    repeat('movie.ts', MOVIE_REPEATS, '-c copy'),
    repeat('movie.mp4', MOVIE_REPEATS, '-c copy'),
    repeat('fragmented.mp4', MOVIE_REPEATS, '-c copy -movflags frag_keyframe+empty_moov+default_base_moof'),
    repeat('song.m4a', SONG_REPEATS, '-vn -c copy'),
    repeat('song.aac', SONG_REPEATS, '-vn -c copy'),
  ];
}
