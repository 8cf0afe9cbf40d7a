// Takes one measurement in a process of its own: `node probe.mjs NAME OPTIONS_AS_JSON`. It prints the result as JSON.

const CPU_RUNS = 5;
/** Garbage is counted between these shares of the media: after the code is optimised, and before loading ends. */
const STEADY = { from: 0.5, to: 0.9 };
/** Reading the memory in use is slow, so it is done once in this much sound. */
const MEMORY_INTERVAL_SECONDS = 10;

const probes = { cpu, garbage, memory, listening, idle };
const [name, options = '{}'] = process.argv.slice(2);
console.log(JSON.stringify(await probes[name](JSON.parse(options))));

/** The least CPU time of each way. They take turns, and the time of all threads counts. */
async function cpu(media) {
  const { decode, iterate, read } = await import('./play.mjs');
  const ways = { decode, iterate, read, readOften: () => read({ ...media, turnMs: 20 }) };
  const seconds = {};
  const frameCounts = new Set();
  for (let run = 0; run < CPU_RUNS; run++) {
    for (const [way, play] of Object.entries(ways)) {
      const start = process.cpuUsage();
      frameCounts.add(await play(media));
      seconds[way] = Math.min(seconds[way] ?? Infinity, cpuSecondsSince(start));
    }
  }
  if (frameCounts.size > 1) throw new Error(`the ways differ in their frames: ${[...frameCounts].join(', ')}`);
  return seconds;
}

/** What is allocated on the heap, collected or not, and how much WASM memory grows, in the steady part of one playback. */
async function garbage(media) {
  const { GCProfiler, getHeapStatistics } = await import('node:v8');
  const wasmBytes = watchWasm();
  const { read } = await import('./play.mjs');
  const profiler = new GCProfiler();
  const note = (seconds) => ({ seconds, wasmBytes: wasmBytes(), heapBytes: getHeapStatistics().used_heap_size });
  const [fromFrame, toFrame] = [STEADY.from, STEADY.to].map((share) => share * media.seconds * media.sampleRate);
  let from, to, collections;
  await read({
    ...media,
    onFrames(frameCount) {
      if (!from && frameCount >= fromFrame) {
        profiler.start();
        from = note(frameCount / media.sampleRate);
      } else if (!to && frameCount >= toFrame) {
        to = note(frameCount / media.sampleRate);
        collections = profiler.stop().statistics;
      }
    },
  });
  const freedBy = ({ beforeGC, afterGC }) => beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
  const heapBytes = collections.reduce((sum, collection) => sum + freedBy(collection), to.heapBytes - from.heapBytes);
  return {
    heapBytesPerSecond: heapBytes / (to.seconds - from.seconds),
    wasmGrowthBytes: to.wasmBytes - from.wasmBytes,
  };
}

/** One playback from a cold start. What is live is taken once, near the end, after a full collection. */
async function memory(media) {
  const wasmBytes = watchWasm();
  const { getHeapSpaceStatistics } = await import('node:v8');
  const { iterate } = await import('./play.mjs');
  const start = process.cpuUsage();
  let [dueFrame, peakRssBytes, live] = [0, 0, undefined];
  const frameCount = await iterate({
    ...media,
    onFrames(frames) {
      if (frames < dueFrame) return;
      dueFrame += MEMORY_INTERVAL_SECONDS * media.sampleRate;
      peakRssBytes = Math.max(peakRssBytes, process.memoryUsage.rss());
      if (live || frames < STEADY.to * media.seconds * media.sampleRate) return;
      const young = getHeapSpaceStatistics().find((space) => space.space_name === 'new_space');
      globalThis.gc();
      const { heapUsed, external } = process.memoryUsage();
      live = { heapBytes: heapUsed, externalBytes: external, wasmBytes: wasmBytes(), youngBytes: young.space_size };
    },
  });
  return { peakRssBytes, ...live, cpuSeconds: cpuSecondsSince(start), playedSeconds: frameCount / media.sampleRate };
}

async function listening(media) {
  const { listen } = await import('./play.mjs');
  let peakRssBytes = 0;
  await listen({ ...media, onFrames: () => (peakRssBytes = Math.max(peakRssBytes, process.memoryUsage.rss())) });
  return { peakRssBytes };
}

/** A process that has loaded nothing. */
function idle() {
  return { rssBytes: process.memoryUsage.rss() };
}

/** Returns a function that gives the size of all WASM memories made from now on. They never shrink. */
function watchWasm() {
  const memories = [];
  const { instantiate } = WebAssembly;
  WebAssembly.instantiate = async (...args) => {
    const instance = await instantiate(...args);
    memories.push(instance.exports.memory);
    return instance;
  };
  return () => memories.reduce((sum, { buffer }) => sum + buffer.byteLength, 0);
}

function cpuSecondsSince(start) {
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}
