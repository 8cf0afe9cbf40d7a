// Scores both adaptive rules on synthetic networks, and prints the table in docs/streaming/adaptive-selection.md.
import { AdaptiveTrackSelection, DefaultBandwidthMeter } from 'exowasm';
import { playSession } from './session.mjs';
import { syntheticMovie, syntheticTraces } from './synthetic.mjs';

const SCENARIOS = {
  '50 s buffer': {},
  '25 s buffer': { maxBufferUs: 25e6 },
  '10 s buffer': { maxBufferUs: 10e6 },
  'No chunk sizes': { sizes: 'none' },
  'All chunk sizes': { sizes: 'all' },
  'Speed 0.5': { speed: 0.5 },
  'Speed 2': { speed: 2 },
  '10 s chunks': { movie: syntheticMovie({ chunkMs: 10_000 }) },
  'First 20 s': { movie: syntheticMovie({ durationMs: 20_000 }) },
  'Live, 12 s behind': { liveDelayUs: 12e6 },
  'Live, 6 s behind, 2 s chunks': { liveDelayUs: 6e6, movie: syntheticMovie({ chunkMs: 2000 }) },
};
const traces = syntheticTraces(25);
const movie = syntheticMovie();

function score(rule, scenario) {
  const create = (options) => {
    const bandwidthMeter = new DefaultBandwidthMeter({ clock: options.clock, estimator: rule });
    return { bandwidthMeter, selection: new AdaptiveTrackSelection({ ...options, bandwidthMeter, rule }) };
  };
  const sessions = traces.map((trace) => playSession({ create, movie, trace, ...scenario }));
  const mean = (key) => sessions.reduce((sum, session) => sum + session[key], 0) / sessions.length;
  return [mean('quality').toFixed(2), `${(100 * mean('stalledShare')).toFixed(2)}%`];
}

console.log("| Scenario | Quality | Stalled | ExoPlayer's quality | Stalled |\n|---|---|---|---|---|");
for (const [name, scenario] of Object.entries(SCENARIOS)) {
  console.log(`| ${[name, ...score('default', scenario), ...score('exoplayer', scenario)].join(' | ')} |`);
}
