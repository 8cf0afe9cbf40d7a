import type { ExtractedTrack } from '../extractors/extraction/extracted-tracks.js';
import { type MediaSample, SampleFlag } from '../model/sample.js';
import type { SampleQueue } from '../queue/sample-queue.js';

/** Reads the queues of all tracks in the order in which they were written. */
export class SampleMerger {
  readonly #queues: readonly SampleQueue[];
  readonly #sample: { -readonly [Key in keyof MediaSample]: MediaSample[Key] };

  constructor(tracks: readonly ExtractedTrack[]) {
    this.#queues = tracks.map(({ queue }) => queue);
    const { format } = tracks[0];
    this.#sample = {
      trackIndex: 0,
      timeUs: 0,
      flags: 0,
      isKeyFrame: false,
      format,
      data: new Uint8Array(0),
      encryptionData: undefined,
    };
  }

  read(): MediaSample | undefined {
    const trackIndex = this.#queues.length === 1 ? 0 : this.#earliestTrack();
    const next = this.#queues[trackIndex].read();
    if (!next) return undefined;
    const sample = this.#sample;
    sample.trackIndex = trackIndex;
    sample.timeUs = next.timeUs;
    sample.flags = next.flags;
    sample.isKeyFrame = (next.flags & SampleFlag.KEY_FRAME) !== 0;
    sample.format = next.format;
    sample.data = next.data;
    sample.encryptionData = next.encryptionData;
    return sample;
  }

  #earliestTrack(): number {
    let earliest = 0;
    let earliestSequence = Infinity;
    for (let index = 0; index < this.#queues.length; index++) {
      const sequence = this.#queues[index].peekSequence();
      if (sequence >= earliestSequence) continue;
      earliest = index;
      earliestSequence = sequence;
    }
    return earliest;
  }
}
