// The same report from Node, to compare.
import { readFileSync } from 'node:fs';
import { report } from './report.mjs';

/** @type {import('exowasm').Clock} */
const clock = {
  nowUs: () => performance.now() * 1000,
  schedule(delayUs, callback) {
    const timer = setTimeout(callback, delayUs / 1000);
    return () => clearTimeout(timer);
  },
};

await report({ clock, readFile: readFileSync, print: console.log }, process.argv.slice(2));
