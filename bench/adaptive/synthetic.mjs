// A made-up movie and made-up networks, the same on every run.
const TRACE_SECONDS = 900;

function seededRandom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** Chunks are up to 30% smaller or larger than their bitrate says. */
export function syntheticMovie({ chunkMs = 4000, durationMs = 600_000, kbps = [300, 600, 1200, 2400, 4800] } = {}) {
  const random = seededRandom(0);
  const bits = Array.from({ length: durationMs / chunkMs }, () => {
    const complexity = 0.7 + 0.6 * random();
    return kbps.map((rate) => Math.round(rate * chunkMs * complexity));
  });
  return { chunkMs, kbps, bits };
}

/** Each kind makes a function that gives the next second's share of the trace's typical rate. */
const KINDS = {
  steady: (random) => () => 0.9 + 0.2 * random(),
  drifting(random) {
    let logShare = 0;
    return () => Math.exp((logShare = 0.95 * logShare + 0.7 * (random() - 0.5)));
  },
  steps(random) {
    let share = 1;
    return () => (random() < 1 / 40 ? (share = 4 ** (2 * random() - 1)) : share);
  },
  outages(random) {
    let isDown = false;
    return () => {
      isDown = isDown ? random() > 1 / 6 : random() < 1 / 60;
      return isDown ? 0.02 : 0.7 + 0.6 * random();
    };
  },
};

/** `countPerKind` traces of each kind, with typical rates from 0.8 to 8 Mbit/s and latencies from 20 to 200 ms. */
export function syntheticTraces(countPerKind, firstSeed = 1) {
  return Object.values(KINDS).flatMap((kind, kindIndex) =>
    Array.from({ length: countPerKind }, (_, index) => {
      const random = seededRandom(firstSeed + kindIndex * countPerKind + index);
      const [kbps, nextShare] = [800 * 10 ** ((index + random()) / countPerKind), kind(random)];
      const periods = Array.from({ length: TRACE_SECONDS }, () => [1000, kbps * nextShare()]);
      return { latencyMs: 20 + 180 * random(), periods };
    }),
  );
}
