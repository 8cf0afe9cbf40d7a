import { SHORT_FRAMES } from './layout';

/** The slope by which blocks overlap, RFC 6716 section 4.3.7. */
export const SLOPE = new StaticArray<f32>(SHORT_FRAMES);
/** Its square, by which filters and modes fade in. */
export const FADE = new StaticArray<f32>(SHORT_FRAMES);

for (let n = 0; n < SHORT_FRAMES; n++) {
  const sine = Math.sin((Math.PI * (n + 0.5)) / (2 * SHORT_FRAMES));
  SLOPE[n] = f32(Math.sin((Math.PI / 2) * sine * sine));
  FADE[n] = SLOPE[n] * SLOPE[n];
}

/** Writes 2.5 ms that start as `from` and end as `to`. `target` may be either. */
export function crossFade(target: usize, from: usize, to: usize): void {
  for (let at = 0; at < SHORT_FRAMES << 2; at += 16) {
    const old = v128.load(from + at);
    const change = f32x4.sub(v128.load(to + at), old);
    v128.store(target + at, f32x4.add(old, f32x4.mul(change, v128.load(changetype<usize>(FADE) + at))));
  }
}
