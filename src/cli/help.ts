// What `--help` adds to the lists of commands and options.

export const PROGRAM_HELP = `
Examples:
  exowasm play song.flac https://example.com/show.m3u8
  exowasm render talk.m4a --start 1:30 --end 2:00 -o clip.wav
  exowasm probe movie.mp4
  exowasm bench movie.mp4

Each command has more examples: exowasm render --help`;

export const PLAY_HELP = `
Keys:
  space       pause and play
  ← →         seek 5 s (Page Down and Page Up: 1 min)
  n p         next and previous item
  [ ]         slower and faster (Backspace: normal speed)
  ↑ ↓         volume (m: mute)
  q           quit

Examples:
  exowasm play album/*.flac
  exowasm play https://example.com/live.m3u8
  exowasm play talk.m4a --position 12:30 --speed 1.5
  exowasm play a.mp3 b.mp3 --crossfade 4 --volume 50
  curl -s https://example.com/show.ts | exowasm play -`;

export const RENDER_HELP = `
Examples:
  exowasm render part1.aac part2.aac -o whole.wav
  exowasm render talk.m4a --start 1:30 --end 2:00 --speed 1.25 -o clip.wav
  exowasm render a.mp3 b.mp3 --crossfade 4 --encoding s16 -o mix.wav
  exowasm render https://example.com/show.m3u8 --encoding s24 -o - | flac - -o show.flac
  exowasm render talk.opus --sample-rate 16000 --channels 1 --encoding s16 -o talk.raw
  exowasm render movie.mp4 --position 1:30 -o still.png
  exowasm render movie.mp4 --end 10 -o opening.y4m`;

export const PROBE_HELP = `
Examples:
  exowasm probe movie.mp4
  exowasm probe https://example.com/show.m3u8
  exowasm probe movie.mp4 --samples > samples.txt
  curl -s https://example.com/show.ts | exowasm probe - --json`;

export const BENCH_HELP = `
Examples:
  exowasm bench movie.mp4 song.flac
  exowasm bench https://example.com/show.ts --only extract --runs 15
  exowasm bench - --json < movie.mp4`;
