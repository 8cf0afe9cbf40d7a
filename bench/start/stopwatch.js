// Runs in the page. Both players sound into the same kind of tap, which tells of the first sample that is not silent.
const TAP = `registerProcessor('tap', class extends AudioWorkletProcessor {
  process([[samples]]) {
    if (this.isOver) return false;
    if (!this.isRunning) this.port.postMessage('running');
    this.isRunning = true;
    this.isOver = samples?.some((sample) => Math.abs(sample) > 0.001);
    if (this.isOver) this.port.postMessage('sound');
    return true;
  }
})`;
/** Lets the browser finish what loading the page has set off. */
const SETTLE_MS = 1000;

/**
 * Offers `measure(stream)` to the driver. `setUp({ context, tap, hasVideo, fail })` makes what the page would hold
 * anyway, and returns `load(url)`, which creates the player and has it load, and `play()`. With `isPrepared` only `play`
 * is timed.
 */
export function offerMeasurement(setUp) {
  globalThis.measure = async ({ url, hasVideo, isPrepared }) => {
    const context = new AudioContext();
    await context.audioWorklet.addModule(URL.createObjectURL(new Blob([TAP], { type: 'text/javascript' })));
    const tap = new AudioWorkletNode(context, 'tap');
    tap.connect(context.destination);
    await new Promise((resolve) => (tap.port.onmessage = resolve));
    const { promise: sounded, resolve, reject: fail } = Promise.withResolvers();
    tap.port.onmessage = () => resolve(performance.now());
    const { load, play } = setUp({ context, tap, hasVideo, fail });
    if (isPrepared) load(url);
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));

    const startMs = performance.now();
    if (!isPrepared) load(url);
    play();
    const elapsedMs = (await sounded) - startMs;

    const requests = performance.getEntriesByType('resource').map(({ name, startTime, responseEnd }) => ({
      name: name.split('/').pop(),
      fromMs: startTime - startMs,
      toMs: responseEnd - startMs,
    }));
    return { elapsedMs, requests: requests.filter(({ fromMs }) => fromMs >= 0 && fromMs < elapsedMs) };
  };
}
