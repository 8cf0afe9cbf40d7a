// The host for JavaScriptCore's shell. The shell cannot find packages, so bundle this first: see ../README.md.
import { report } from './report.mjs';

/**
 * @typedef {object} Shell
 * @property {string[]} [arguments]
 * @property {() => number} preciseTime In seconds.
 * @property {(callback: () => void, delayMs: number) => void} setTimeout It cannot be cancelled.
 * @property {(path: string, mode: 'binary') => Uint8Array} readFile
 * @property {(line: string) => void} print
 * @property {() => void} quit
 */
const shell = /** @type {Shell} */ (/** @type {unknown} */ (globalThis));

/** @type {import('exowasm').Clock} */
const clock = {
  nowUs: () => shell.preciseTime() * 1e6,
  schedule(delayUs, callback) {
    let isCancelled = false;
    shell.setTimeout(() => isCancelled || callback(), delayUs / 1000);
    return () => void (isCancelled = true);
  },
};

await report({ clock, readFile: (path) => shell.readFile(path, 'binary'), print: shell.print }, shell.arguments ?? []);
shell.quit(); // Or it would wait for the timers that were cancelled.
