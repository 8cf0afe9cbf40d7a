/** A slow link hands bytes on in slices that take this long. */
const SLICE_MS = 50;

/** A `fetch` whose responses share one link of limited speed. A new limit also acts on those under way. */
export class Throttle {
  bitsPerSecond = Infinity;
  #busyUntilMs = 0;

  fetch = async (url, init) => {
    const response = await fetch(url, init);
    if (!response.body) return response;
    // A new Response would lose the URL and the type.
    return Object.defineProperty(response, 'body', { value: response.body.pipeThrough(this.#createPacer()) });
  };

  #createPacer() {
    return new TransformStream({
      transform: async (bytes, output) => {
        const arrivalMs = performance.now();
        for (let start = 0; start < bytes.length;) {
          const slice = bytes.subarray(start, start + Math.ceil((this.bitsPerSecond / 8000) * SLICE_MS));
          if (this.bitsPerSecond < Infinity) await this.#carry(slice.length, arrivalMs);
          output.enqueue(slice);
          start += slice.length;
        }
      },
    });
  }

  /** It counts from the bytes' arrival and not from now, so that late timers do not slow the link further. */
  async #carry(sizeBytes, arrivalMs) {
    this.#busyUntilMs = Math.max(this.#busyUntilMs, arrivalMs) + (sizeBytes * 8000) / this.bitsPerSecond;
    const waitMs = this.#busyUntilMs - performance.now();
    if (waitMs > 0) await new Promise((resolve) => setTimeout(resolve, waitMs));
  }
}
