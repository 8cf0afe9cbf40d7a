// Holds one contender for one job. Apart like this, none pays for another's garbage, and a crash costs one row.
import { readFileSync } from 'node:fs';

/** V8 optimises hot JavaScript and WebAssembly in the background, so warming up takes time, not just passes. */
const WARM_UP_MS = 400;
/** A run repeats a short job until it lasts this long. */
const MIN_RUN_MS = 60;

let pass;

const requests = {
  async warmUp({ file, adapter, job }) {
    // In a buffer of its own, and no Buffer, whose `slice` does not copy.
    const bytes = new Uint8Array(readFileSync(job.path));
    pass = await (await import(file))[adapter](bytes, job);
    return repeatFor(WARM_UP_MS);
  },
  run: () => repeatFor(MIN_RUN_MS),
};

/** The mean time of a pass, and the counts of the last. */
async function repeatFor(durationMs) {
  const startMs = performance.now();
  let [passCount, ownTimeMs, counts] = [0, undefined, undefined];
  do {
    counts = await pass();
    passCount++;
    if (counts?.ownTimeMs !== undefined) ownTimeMs = (ownTimeMs ?? 0) + counts.ownTimeMs;
  } while (performance.now() - startMs < durationMs);
  const timeMs = (ownTimeMs ?? performance.now() - startMs) / passCount;
  return { timeMs, isSelfTimed: ownTimeMs !== undefined, counts };
}

process.on('disconnect', () => process.exit());
process.on('message', async ({ request, ...details }) => {
  try {
    process.send(await requests[request](details));
  } catch (thrown) {
    process.send({ error: String(thrown?.message ?? thrown) });
  }
});
