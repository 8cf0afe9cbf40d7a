// Sound in which each frame tells which song it is from, and where in it.

/** One frame a millisecond, so that frames and positions are the same numbers. */
export const FAKE_SAMPLE_RATE = 1000;
const FRAMES_PER_SONG = 2 ** 18;
/** Every whole number below it is exact as a 32-bit float. */
const FULL_SCALE = 2 ** 24;
const BEFORE_A = 96;

export function checkSong(song: string): string {
  if (!/^[a-z]$/.test(song)) throw new RangeError(`a song is named by one letter from a to z, got ${song}`);
  return song;
}

/** The count of frames starts again after 262 seconds. */
export function fakeFrame(song: string, frame: number): number {
  return ((song.charCodeAt(0) - BEFORE_A) * FRAMES_PER_SONG + (frame % FRAMES_PER_SONG)) / FULL_SCALE;
}

/** Frames from `FakeMediaSource`s as unbroken stretches, such as `a 0-500` and, for silence, `- 250`. */
export function describeFakeSound(frames: Iterable<number>): string[] {
  const stretches: { song: string; start: number; end: number }[] = [];
  for (const value of frames) {
    const code = value * FULL_SCALE;
    const song = code === 0 ? '-' : String.fromCharCode(BEFORE_A + Math.floor(code / FRAMES_PER_SONG));
    const frame = code % FRAMES_PER_SONG;
    const last = stretches.at(-1);
    if (last?.song === song && (song === '-' || last.end === frame)) last.end++;
    else stretches.push({ song, start: frame, end: frame + 1 });
  }
  return stretches.map(({ song, start, end }) => (song === '-' ? `- ${end}` : `${song} ${start}-${end}`));
}
