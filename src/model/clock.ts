/** The only source of time and timers in the portable layers. */
export interface Clock {
  /** Monotonic time. */
  nowUs(): number;
  /**
   * Calls back once, in a later task, and returns a function that cancels the call. With no delay it must not rely on
   * a timer, since background tabs throttle those.
   */
  schedule(delayUs: number, callback: () => void): () => void;
}
