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
        for (let start = 0; start < bytes.length;) {
          const slice = bytes.subarray(start, start + Math.ceil((this.bitsPerSecond / 8000) * SLICE_MS));
          if (this.bitsPerSecond < Infinity) await this.#carry(slice.length);
          output.enqueue(slice);
          start += slice.length;
        }
      },
    });
  }

  #carry(sizeBytes) {
    const nowMs = performance.now();
    this.#busyUntilMs = Math.max(this.#busyUntilMs, nowMs) + (sizeBytes * 8000) / this.bitsPerSecond;
    return new Promise((resolve) => setTimeout(resolve, this.#busyUntilMs - nowMs));
  }
}
