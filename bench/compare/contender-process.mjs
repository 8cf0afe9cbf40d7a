// Holds one contender for one job. Apart like this, none pays for another's garbage, and a crash costs one row.
import { readFileSync } from 'node:fs';

/** V8 optimises hot JavaScript and WebAssembly in the background, so warming up takes both time and passes. */
const MIN_WARM_UP_MS = 400;
const MIN_WARM_UP_PASSES = 5;
/** So much work warms up a slow job, in however few passes. */
const AMPLE_WARM_UP_CPU_US = 1_200_000;
/** A run repeats a short job until it lasts this long. */
const MIN_RUN_MS = 60;

let pass;

const requests = {
  async warmUp({ file, adapter, job }) {
    // In a buffer of its own, and no Buffer, whose `slice` does not copy.
    const bytes = new Uint8Array(readFileSync(job.path));
    pass = await (await import(file))[adapter](bytes, job);
    const [startMs, startUsage] = [performance.now(), process.cpuUsage()];
    for (let passCount = 1; ; passCount++) {
      const isNative = (await pass())?.ownTimeMs !== undefined;
      const hasRunEnough = passCount >= MIN_WARM_UP_PASSES || process.cpuUsage(startUsage).user >= AMPLE_WARM_UP_CPU_US;
      if (isNative || (hasRunEnough && performance.now() - startMs >= MIN_WARM_UP_MS)) return {};
    }
  },
  run,
};

/** The mean time of a pass, and the counts of the last. */
async function run() {
  const startMs = performance.now();
  let passCount = 0;
  let ownTimeMs, counts;
  do {
    counts = await pass();
    passCount++;
    if (counts?.ownTimeMs !== undefined) ownTimeMs = (ownTimeMs ?? 0) + counts.ownTimeMs;
  } while (performance.now() - startMs < MIN_RUN_MS);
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
