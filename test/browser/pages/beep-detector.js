/* global AudioWorkletProcessor, currentTime, registerProcessor, sampleRate */
const THRESHOLD = 0.2;
const COUNTED_SECONDS = 0.02;
const QUIET_SECONDS = 0.1;

// Tells when each beep starts on the context's clock, and its pitch, by counting its zero crossings.
class BeepDetector extends AudioWorkletProcessor {
  #startSeconds = -Infinity;
  #crossingCount;
  #last = 0;

  process([[values = []]]) {
    values.forEach((value, index) => this.#take(value, currentTime + index / sampleRate));
    return true;
  }

  #take(value, seconds) {
    const ageSeconds = seconds - this.#startSeconds;
    if (ageSeconds < COUNTED_SECONDS) this.#crossingCount += value > 0 !== this.#last > 0;
    else if (this.#crossingCount !== undefined) {
      this.port.postMessage({ seconds: this.#startSeconds, hertz: this.#crossingCount / (2 * COUNTED_SECONDS) });
      this.#crossingCount = undefined;
    } else if (ageSeconds > QUIET_SECONDS && Math.abs(value) > THRESHOLD) {
      this.#startSeconds = seconds;
      this.#crossingCount = 0;
    }
    this.#last = value;
  }
}

registerProcessor('beep-detector', BeepDetector);
