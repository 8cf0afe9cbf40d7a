import { extname } from 'node:path';

export const OUTPUT_FORMATS = ['wav', 'raw', 'y4m', 'png'] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

const FORMATS_BY_EXTENSION = new Map<string, OutputFormat>([
  ...OUTPUT_FORMATS.map((format) => [format, format] as const),
  ['wave', 'wav'],
  ['rf64', 'wav'],
  ['pcm', 'raw'],
]);
/** Not what follows the dot in `take.2` or `Mr. Blue`. */
const EXTENSION = /^\d?[a-z][a-z\d]*$/;

/** What the name of an output promises. One without an extension is WAV. */
export function formatOfPath(path: string): OutputFormat {
  const extension = extname(path).slice(1).toLowerCase();
  const format = EXTENSION.test(extension) ? FORMATS_BY_EXTENSION.get(extension) : 'wav';
  if (format) return format;
  throw new Error(`${path}: .${extension} files cannot be written; use .wav, .raw, .y4m or .png, or give --format`);
}
