/** One array a channel, all of one length, in WAV channel order. Full scale is ±1. */
export type Planes = readonly Float32Array[];

export interface AudioFormat {
  readonly sampleRate: number;
  readonly channelCount: number;
}

/** A piece of sound. It is borrowed until the next one is asked for. */
export interface AudioChunk {
  readonly sampleRate: number;
  readonly planes: Planes;
}

/** The frames from `start` up to `end`, without a copy. */
export function slicePlanes(planes: Planes, start: number, end: number): Planes {
  return start === 0 && end === planes[0].length ? planes : viewsOf(planes, start, end);
}

/** Apart, since a function with a closure allocates on every call, whichever way it takes. */
function viewsOf(planes: Planes, start: number, end: number): Planes {
  return planes.map((plane) => plane.subarray(start, end));
}
