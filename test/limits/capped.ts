import { execFile } from 'node:child_process';
import { appendFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { folderWith } from '../support/command.js';

const PROBE = fileURLToPath(new URL('probe.mjs', import.meta.url));
const WASM_PAGES_PER_MIB = 16;
/** Only to catch a hang. */
const HANG_MS = 50_000;

/** Node itself takes about 50 MiB of each. `COUNTED` is for limits that can only be found by reading up to them. */
export const Cap = { STATED: 128, COUNTED: 640 };

/**
 * Resolves with what probe.mjs printed. Rejects if it needs more than `capMib` or hangs.
 * `padTo` lengthens files with zeros that take no room on the disk, and `tail` follows those of the media.
 */
export async function runCapped({ way = 'read', capMib = Cap.STATED, timeoutMs = HANG_MS, ...input }) {
  const { name = 'media', bytes = '', subtitles = '', padTo = {}, tail = '', uri } = input;
  const cwd = folderWith({ [name]: bytes, subtitles });
  for (const [file, sizeBytes] of Object.entries(padTo)) truncateSync(join(cwd, file), sizeBytes);
  appendFileSync(join(cwd, name), tail);
  const flags = [`--max-old-space-size=${capMib}`, `--wasm-max-mem-pages=${capMib * WASM_PAGES_PER_MIB}`];
  const args = [...flags, PROBE, way, uri ?? name, subtitles && 'subtitles'];
  const { stdout } = await promisify(execFile)(process.execPath, args, {
    cwd,
    timeout: timeoutMs,
    killSignal: 'SIGKILL',
  });
  const outcome = JSON.parse(stdout);
  if (outcome.usedMib > capMib)
    throw new Error(`it used ${Math.round(outcome.usedMib)} MiB, over the cap of ${capMib}`);
  return outcome;
}
