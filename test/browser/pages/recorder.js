/* global AudioWorkletProcessor, registerProcessor */
// Keeps all that reaches it, on the audio thread, and hands it over when asked.
class Recorder extends AudioWorkletProcessor {
  #quanta = [];

  constructor() {
    super();
    this.port.onmessage = () => this.port.postMessage(this.#quanta);
  }

  process([input]) {
    this.#quanta.push([0, 1].map((channel) => input[channel]?.slice() ?? new Float32Array(128)));
    return true;
  }
}

registerProcessor('recorder', Recorder);
