import { cpus } from 'node:os';
import { PlaybackError, toPlaybackError } from '../model/errors.js';
import { nameOfInput } from '../model/media-input.js';
import { nodeClock } from '../node/node-clock.js';
import { type Job, measureMedia, type Work } from '../reader/measure-media.js';
import { formatInput, formatJson, formatMethod, type InputResult } from './bench-report.js';
import { reportFailure } from './failure.js';
import { readWhole } from './inputs.js';
import type { Library } from './library.js';
import { ProgressBar } from './progress.js';

export interface BenchOptions {
  runs: number;
  only?: Work;
  json?: boolean;
}

/** A table is printed as soon as its input is done, so that Ctrl-C loses little. */
export async function bench(library: Library, uris: readonly string[], options: BenchOptions): Promise<void> {
  const method = { node: process.versions.node, cpu: cpus()[0]?.model.trim(), runs: options.runs };
  const results: InputResult[] = [];
  const bar = new ProgressBar();
  for (const [index, uri] of uris.entries()) {
    const show = (status: string, done: number): void =>
      bar.show(`${status}  ${nameOfInput(uri)}`, (index + done) / uris.length);
    const result = await measureInput(library, uri, { ...options, show });
    bar.clear();
    results.push(result);
    if (!options.json && !('error' in result)) console.log(`${formatInput(result)}\n`);
    for (const failure of failuresOf(result)) reportFailure(failure);
  }
  if (options.json) console.log(formatJson(method, results));
  else if (results.some((result) => !('error' in result))) console.log(formatMethod(method));
}

async function measureInput(
  { openMedia }: Library,
  uri: string,
  { runs, only, show }: BenchOptions & { show: (status: string, done: number) => void },
): Promise<InputResult> {
  const input = nameOfInput(uri);
  const onProgress = ({ track }: Job, run: number, done: number): void =>
    show(
      `${track ? `decoding track ${track.index}` : 'extracting'}, ${run ? `run ${run}/${runs}` : 'warming up'}`,
      done,
    );
  try {
    show('reading', 0);
    const bytes = await readWhole(uri, (sizeBytes) => show(`reading, ${(sizeBytes / 1e6).toFixed(1)} MB`, 0));
    const measured = await measureMedia(bytes, { openMedia, clock: nodeClock, runs, only, onProgress });
    const measurements = measured.measurements.map((row) =>
      'error' in row ? { ...row, error: withoutName(row.error) } : row,
    );
    return { input, sizeBytes: bytes.length, ...measured, measurements };
  } catch (thrown) {
    return { input, error: withoutName(toPlaybackError(thrown)) };
  }
}

/** The reader knows the input only as "the bytes". */
function withoutName({ errorCode, message, itemName }: PlaybackError): PlaybackError {
  return new PlaybackError(errorCode, itemName === undefined ? message : message.slice(`${itemName}: `.length));
}

function failuresOf(result: InputResult): PlaybackError[] {
  const named = ({ errorCode, message }: PlaybackError, { track }: Partial<Job> = {}): PlaybackError =>
    new PlaybackError(errorCode, `${result.input}${track ? `, track ${track.index}` : ''}: ${message}`);
  if ('error' in result) return [named(result.error)];
  return result.measurements.flatMap((row) => ('error' in row ? [named(row.error, row)] : []));
}
