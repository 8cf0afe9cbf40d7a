// Stands in for the fuzzer's worker. Inputs 1 and 3 do what the target's name says.
import { workerData } from 'node:worker_threads';

const FAULTS = {
  loop() {
    for (;;);
  },
  wait: () => new Promise(() => {}),
  crash: () => Promise.reject(new TypeError('planted')),
};

const { name, firstSeed, endSeed, progress } = workerData;
for (let seed = firstSeed; seed < endSeed; seed++) {
  Atomics.store(progress, 0, seed);
  if (seed === 1 || seed === 3) await FAULTS[name]();
  progress[1]++;
}
