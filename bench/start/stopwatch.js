// Runs in the page. Both players sound into the same kind of tap, which tells of the first sample that is not silent.
const TAP = `registerProcessor('tap', class extends AudioWorkletProcessor {
  constructor() {
    super();
    this.port.onmessage = () => (this.isListening = true);
  }
  process([[samples]]) {
    if (!this.isRunning) this.port.postMessage('running');
    this.isRunning = true;
    if (this.isListening && samples?.some((sample) => Math.abs(sample) > 0.001)) {
      this.isListening = false;
      this.port.postMessage('sound');
    }
    return true;
  }
})`;
/** Lets the browser finish what the steps before the clock have set off. */
const SETTLE_MS = 700;

/** The steps before the clock starts, and those that it times. */
export const STARTS = {
  prepared: { title: 'play(), with the stream loaded', before: ['import', 'load'], timed: ['play'] },
  next: {
    title: 'A new player, in a page that has played before',
    before: ['import', 'load', 'play', 'release'],
    timed: ['load', 'play'],
  },
  first: { title: 'The first player, with the entry script loaded', before: ['import'], timed: ['load', 'play'] },
  visit: { title: 'The first player, with no script loaded', before: [], timed: ['import', 'load', 'play'] },
};

/**
 * Offers `measure(trial)` to the driver. `importPage()` gives `setUp({ context, tap, hasVideo, fail })`, which makes what
 * the page holds anyway, and returns `load(url)`, `play()` and `release()`.
 */
export function offerMeasurement(importPage) {
  globalThis.measure = async ({ url, hasVideo, start }) => {
    const context = new AudioContext();
    const tap = await createTap(context);
    const { promise: failure, reject: fail } = Promise.withResolvers();
    let player;
    const steps = {
      import: async () => (player = (await importPage()).setUp({ context, tap, hasVideo, fail })),
      load: () => player.load(url),
      play() {
        tap.port.postMessage('listen');
        player.play();
        return Promise.race([nextMessage(tap), failure]);
      },
      release: () => player.release(),
    };
    for (const name of STARTS[start].before) await steps[name]();
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));

    const startMs = performance.now();
    for (const name of STARTS[start].timed) await steps[name]();
    const elapsedMs = performance.now() - startMs;
    return { elapsedMs, requests: requestsSince(startMs).filter(({ fromMs }) => fromMs < elapsedMs) };
  };
}

async function createTap(context) {
  await context.audioWorklet.addModule(URL.createObjectURL(new Blob([TAP], { type: 'text/javascript' })));
  const tap = new AudioWorkletNode(context, 'tap');
  tap.connect(context.destination);
  await nextMessage(tap);
  return tap;
}

function nextMessage({ port }) {
  return new Promise((resolve) => (port.onmessage = resolve));
}

function requestsSince(startMs) {
  return performance
    .getEntriesByType('resource')
    .filter(({ startTime }) => startTime >= startMs)
    .map(({ name, startTime, responseEnd }) => ({
      name: name.split('/').pop(),
      fromMs: startTime - startMs,
      toMs: responseEnd - startMs,
    }));
}
