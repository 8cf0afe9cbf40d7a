// Stands in for a lost frame by repeating the last pitch period, ever more faintly. RFC 6716 section 4.4 leaves the
// method to the decoder. Precondition for all: `sound` is that of a `ChannelSynthesis`.
import { exp2 } from './exp2';
import { SHORT_FRAMES } from './layout';
import { dotProduct } from './lines';
import { HISTORY_FRAMES } from './synthesis';
import { SLOPE } from './window';

const MIN_PERIOD = 100;
const MAX_PERIOD = 720;
const MATCH_FRAMES = HISTORY_FRAMES - MAX_PERIOD;
/** The sound falls by 6 dB in this many frames. */
const HALF_LIFE_FRAMES: f32 = 1920;
const FAINTEST_ENERGY: f32 = 1e-12;

/** The lag at which the history is most like its own end. */
export function findPeriod(sound: usize): i32 {
  const recent = sound - (MATCH_FRAMES << 2);
  let best = MAX_PERIOD;
  let bestScore: f32 = 0;
  for (let period = MIN_PERIOD; period <= MAX_PERIOD; period++) {
    const earlier = recent - (period << 2);
    const match = dotProduct(recent, earlier, MATCH_FRAMES);
    if (match <= 0) continue;
    const score = match / sqrt<f32>(dotProduct(earlier, earlier, MATCH_FRAMES) + FAINTEST_ENERGY);
    if (score <= bestScore) continue;
    best = period;
    bestScore = score;
  }
  return best;
}

/** Writes `frameCount` frames, and a tail for the next block to overlap. */
export function repeatPeriod(sound: usize, frameCount: i32, period: i32): void {
  const periodBytes = period << 2;
  const energy = dotProduct(sound - periodBytes, sound - periodBytes, period);
  const earlierEnergy = dotProduct(sound - 2 * periodBytes, sound - 2 * periodBytes, period);
  // A note that was dying away faster goes on doing so.
  let gain = exp2(-f32(period) / HALF_LIFE_FRAMES);
  if (energy < FAINTEST_ENERGY) gain = 0;
  else if (energy < gain * gain * earlierEnergy) gain = sqrt<f32>(energy / earlierEnergy);
  const tail = sound + (frameCount << 2);
  for (let at = sound; at < tail + (SHORT_FRAMES << 2); at += 4) store<f32>(at, gain * load<f32>(at - periodBytes));
  // The aliasing that a coded block would end with, for the next one to cancel.
  for (let n = 0, mirror = SHORT_FRAMES - 1; n < mirror; n++, mirror--) {
    store<f32>(
      tail + (n << 2),
      SLOPE[mirror] * load<f32>(tail + (n << 2)) + SLOPE[n] * load<f32>(tail + (mirror << 2)),
    );
  }
}
