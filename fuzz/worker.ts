// Runs the inputs of one target, and posts each finding. Without a task it lists the targets.
import { writeFileSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { getHeapStatistics } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import { WasmInstance } from '../src/wasm/module.js';
import { defectBehind } from './outcomes.js';
import { inputOf, TARGETS } from './targets/index.js';

const MIB = 2 ** 20;
/** The bottom of a checked module's memory. */
const SHADOW_MIB = 16;
/** Inputs have tens of kB at most. */
const DEFAULT_MAX_MEMORY_MIB = 96;
const SHOWN_FRAMES = 7;
const PLACE_FRAMES = 4;

if (workerData) await runTask(workerData);
else parentPort.postMessage(TARGETS.map(({ name, share = 1 }) => ({ name, share })));

async function runTask({ name, firstSeed, endSeed, savePath, progress }) {
  const target = TARGETS.find((target) => target.name === name);
  const { maxMemoryMib = DEFAULT_MAX_MEMORY_MIB } = target;
  const corpus = await target.loadCorpus();
  let defect;
  const onError = (error) => (defect ??= defectBehind(error));
  const checkMemory = (what, sizeMib) => {
    if (sizeMib > maxMemoryMib) onError(new Error(`${what} grew by ${Math.round(sizeMib)} MiB`));
  };
  watchInstances(onError, checkMemory);

  for (let seed = firstSeed; seed < endSeed; seed++) {
    Atomics.store(progress, 0, seed);
    defect = undefined;
    const input = inputOf(target, corpus, seed);
    if (savePath) save(input, savePath);
    const bufferBytes = getHeapStatistics().external_memory;
    let hasOutput = false;
    await target.run(input, () => (hasOutput = true)).catch(onError);
    await setImmediate(); // Instances are released in the background.
    checkMemory('the memory of buffers', (getHeapStatistics().external_memory - bufferBytes) / MIB - SHADOW_MIB);
    if (hasOutput) progress[1]++;
    if (defect) parentPort.postMessage({ seed, ...describe(defect, input) });
  }
}

/** Sees each trap, even one whose error is dropped later, and each instance's final size. */
function watchInstances(onError, checkMemory) {
  const { explain, release } = WasmInstance.prototype;
  WasmInstance.prototype.explain = function (thrown, errorCode) {
    onError(thrown);
    return explain.call(this, thrown, errorCode);
  };
  WasmInstance.prototype.release = function () {
    checkMemory('a WASM memory', this.memory.buffer.byteLength / MIB - SHADOW_MIB);
    release.call(this);
  };
}

function describe(defect, { origin }) {
  const frames = [...String(defect.stack).matchAll(/^ +at (.*)/gm)]
    .map(([, frame]) => frame.replace(/\((wasm|file):\/\/.*\/(.*)\)/, (_, kind, end) => (kind === 'wasm' ? '' : end)))
    .filter((frame) => !/checked\/shadow\/check|^guard\d/.test(frame));
  return {
    place: [String(defect).replace(/-?\d[\d.e+]*/g, ''), ...frames.slice(0, PLACE_FRAMES)].join(),
    description: [`${defect} (from ${origin})`, ...frames.slice(0, SHOWN_FRAMES)].join('\n  at '),
  };
}

/** A file as it is, and anything else as JSON with its bytes in hexadecimal. */
function save(input, path) {
  const withHex = (_, value) => (value instanceof Uint8Array ? Buffer.from(value).toString('hex') : value);
  writeFileSync(path, input.bytes ?? JSON.stringify(input, withHex, 2));
}
