import type { Format, TrackType } from '../../model/format.js';
import type { LoadDescription } from '../../model/source-event.js';

interface LoggedChunk {
  readonly trackType: TrackType;
  readonly format: Format;
  readonly startUs: number;
  readonly endUs: number;
}

/** Which variant each stretch of a period was loaded in. Samples cannot tell, since they know only their container. */
export class ChunkLog {
  #chunks: LoggedChunk[] = [];
  #described: { stated: Format; sampleFormat: Format; format: Format } | undefined;

  note({ dataType, trackType, format, startUs, endUs }: LoadDescription): void {
    if (dataType !== 'media' || !trackType || !format || startUs === undefined || endUs === undefined) return;
    // It takes the place of all from its start on. Variants may differ a little in where their chunks end.
    const middleUs = (startUs + endUs) / 2;
    this.#chunks = this.#chunks.filter((chunk) => chunk.trackType !== trackType || chunk.endUs <= middleUs);
    this.#chunks.push({ trackType, format, startUs, endUs });
  }

  /**
   * The sound's format with what the manifest says of the chunk at `positionUs`, which may hold pictures too. It is the
   * same object for as long as neither changes.
   */
  describeSound(sampleFormat: Format, positionUs: number): Format {
    const stated = this.#formatAt('audio', positionUs) ?? this.#formatAt('video', positionUs);
    if (!stated) return sampleFormat;
    if (this.#described?.stated === stated && this.#described.sampleFormat === sampleFormat)
      return this.#described.format;
    const { id, label, roleFlags, peakBitrate, averageBitrate } = stated;
    const { bitrate = sampleFormat.bitrate, language = sampleFormat.language } = stated;
    const format = { ...sampleFormat, id, label, language, roleFlags, bitrate, peakBitrate, averageBitrate };
    this.#described = { stated, sampleFormat, format };
    return format;
  }

  /** Keeps the last of each type that ends before `positionUs`, since sound may run on past its chunk's stated end. */
  discardBefore(positionUs: number): void {
    const chunks = this.#chunks;
    for (let index = chunks.length - 1; index >= 0; index--) {
      if (chunks[index].endUs < positionUs && this.#isOutdated(index, positionUs)) chunks.splice(index, 1);
    }
  }

  /** Whether a later chunk of its type has ended too. */
  #isOutdated(index: number, positionUs: number): boolean {
    const chunks = this.#chunks;
    for (let later = index + 1; later < chunks.length; later++) {
      if (chunks[later].trackType === chunks[index].trackType && chunks[later].endUs < positionUs) return true;
    }
    return false;
  }

  #formatAt(type: TrackType, positionUs: number): Format | undefined {
    for (let index = this.#chunks.length - 1; index >= 0; index--) {
      const { trackType, startUs, format } = this.#chunks[index];
      if (trackType === type && startUs <= positionUs) return format;
    }
    return undefined;
  }
}
