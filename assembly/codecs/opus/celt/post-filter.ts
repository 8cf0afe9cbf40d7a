import { SHORT_FRAMES } from './layout';
import { POST_FILTER_TAPS } from './tables.generated';
import { FADE } from './window';

const MIN_PERIOD = 15;

/**
 * The comb filter that restores a pitch, RFC 6716 section 4.3.7.1. It works in place, and feeds on its own output. The
 * period is long enough for four frames at a time. Precondition: 1024 frames of output precede the sound.
 */
export class PostFilter {
  /** In frames, from 15 to 1022. */
  period: i32 = MIN_PERIOD;
  gain: f32 = 0;
  tapset: i32 = 0;

  clear(): void {
    this.period = MIN_PERIOD;
    this.gain = 0;
    this.tapset = 0;
  }

  copyFrom(other: PostFilter): void {
    this.period = other.period;
    this.gain = other.gain;
    this.tapset = other.tapset;
  }

  /** Takes over from `previous` during the first 2.5 ms. Precondition: `frameCount` is a multiple of that. */
  apply(sound: usize, frameCount: i32, previous: PostFilter): void {
    if (this.gain == 0 && previous.gain == 0) return;
    const lagBytes = this.period << 2;
    const centre = this.tap(0);
    const near = this.tap(1);
    const far = this.tap(2);
    const oldLagBytes = previous.period << 2;
    const oldCentre = previous.tap(0);
    const oldNear = previous.tap(1);
    const oldFar = previous.tap(2);
    let at = sound;
    for (let fade = changetype<usize>(FADE); at < sound + (SHORT_FRAMES << 2); at += 16, fade += 16) {
      const old = PostFilter.echo(at - oldLagBytes, oldCentre, oldNear, oldFar);
      const change = f32x4.sub(PostFilter.echo(at - lagBytes, centre, near, far), old);
      v128.store(at, f32x4.add(f32x4.add(v128.load(at), old), f32x4.mul(change, v128.load(fade))));
    }
    if (this.gain == 0) return;
    for (const end = sound + (frameCount << 2); at < end; at += 16) {
      v128.store(at, f32x4.add(v128.load(at), PostFilter.echo(at - lagBytes, centre, near, far)));
    }
  }

  @inline private tap(distance: i32): v128 {
    return f32x4.splat(this.gain * POST_FILTER_TAPS[3 * this.tapset + distance]);
  }

  @inline private static echo(at: usize, centre: v128, near: v128, far: v128): v128 {
    const first = at - 8;
    const nearSum = f32x4.mul(f32x4.add(v128.load(first, 4), v128.load(first, 12)), near);
    const farSum = f32x4.mul(f32x4.add(v128.load(first), v128.load(first, 16)), far);
    return f32x4.add(f32x4.add(f32x4.mul(v128.load(first, 8), centre), nearSum), farSum);
  }
}
