// The limits that several layers share, and the wording of all. docs/limits.md lists them.

export const MIB = 1024 * 1024;

/** As in assembly/queue/sample-queue.ts. */
export const MAX_SAMPLE_BYTES = 64 * MIB;
export const MAX_TRACKS = 512;
/** For a subtitle file, a segment of one, or one sample of a track. */
export const MAX_SUBTITLE_BYTES = 32 * MIB;
/** That are listed one by one: 23 days of two-second segments. */
export const MAX_SEGMENTS = 1_000_000;
/** Of a playlist or a subtitle file. A line takes more memory than its one byte. */
export const MAX_LINES = 4_000_000;

/** Such as `the number of tracks is over the limit of 512`. */
export function overLimit(what: string, limit: number | string): string {
  return `${what} is over the limit of ${String(limit).replace(/\B(?=(\d{3})+\b)/g, ',')}`;
}

export function tooMany(things: string, maxCount: number): string {
  return overLimit(`the number of ${things}`, maxCount);
}

export function tooLarge(thing: string, maxBytes: number): string {
  return overLimit(`the size of ${thing}`, maxBytes % MIB ? `${maxBytes / 1024} KiB` : `${maxBytes / MIB} MiB`);
}
