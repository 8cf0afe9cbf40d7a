import type { Format } from '../../model/format.js';
import type { Element } from './element.js';

/** What a track's header says about its codec. */
export interface CodecHeader {
  readonly codecId: string;
  /** Empty if there is none. */
  readonly codecPrivate: Uint8Array;
  /** The whole TrackEntry. */
  readonly entry: Element;
}

export interface Codec {
  readonly format: Format;
  /** The size of the length before each NAL unit. */
  readonly nalLengthBytes?: number;
  /** The decoded frames of each sample, where all have as many. */
  readonly frameLength?: number;
  /** A count of decoded frames that divides the length of every sample. Default: `frameLength`. */
  readonly stepFrames?: number;
  /** An `OggCodec`, where each packet tells its own length. */
  readonly packetCodec?: number;
  readonly vorbisModeFrames?: readonly number[];
  /** For a codec whose header leaves something out. It may throw a `PlaybackError`. */
  refine?(frame: Uint8Array): Codec | undefined;
  /** Makes the sample of a text track from a block's payload. */
  layOut?(payload: Uint8Array, durationUs: number): Uint8Array;
}
