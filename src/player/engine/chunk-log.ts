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

  note({ dataType, trackType, format, startUs, endUs }: LoadDescription): void {
    if (dataType !== 'media' || !trackType || !format || startUs === undefined || endUs === undefined) return;
    // It takes the place of all from its start on. Variants may differ a little in where their chunks end.
    const middleUs = (startUs + endUs) / 2;
    this.#chunks = this.#chunks.filter((chunk) => chunk.trackType !== trackType || chunk.endUs <= middleUs);
    this.#chunks.push({ trackType, format, startUs, endUs });
  }

  /** The sound's format with what the manifest says of the chunk at `positionUs`, which may hold pictures too. */
  describeSound(sampleFormat: Format, positionUs: number): Format {
    const latest = (type: TrackType): Format | undefined =>
      this.#chunks.findLast(({ trackType, startUs }) => trackType === type && startUs <= positionUs)?.format;
    const stated = latest('audio') ?? latest('video');
    if (!stated) return sampleFormat;
    const { id, label, roleFlags, peakBitrate, averageBitrate } = stated;
    const { bitrate = sampleFormat.bitrate, language = sampleFormat.language } = stated;
    return { ...sampleFormat, id, label, language, roleFlags, bitrate, peakBitrate, averageBitrate };
  }

  /** Keeps the last of each type that ends before `positionUs`, since sound may run on past its chunk's stated end. */
  discardBefore(positionUs: number): void {
    const isPassed = ({ endUs }: LoggedChunk): boolean => endUs < positionUs;
    const passed = this.#chunks.filter(isPassed);
    const lastOfType = new Map(passed.map((chunk) => [chunk.trackType, chunk]));
    if (lastOfType.size < passed.length)
      this.#chunks = [...lastOfType.values(), ...this.#chunks.filter((chunk) => !isPassed(chunk))];
  }
}
