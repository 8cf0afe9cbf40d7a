// What passes between the page and the Worker that decodes H.264. Each request but `release` gets one reply.
import type { DecodedPicture } from '../../../decoders/video/video-decoder.js';
import type { Format } from '../../../model/format.js';
import type { ErrorData } from '../../../player/remote/error-data.js';

export type DecoderRequest =
  | { type: 'create'; format: Format }
  | { type: 'write'; timeUs: number; flags: number; data: Uint8Array }
  | { type: 'end' }
  | { type: 'release' };

export interface DecoderReply {
  readonly pictures: DecodedPicture[];
  readonly corruptSamples: ErrorData[];
  /** The decoder has failed, after those pictures. */
  error?: ErrorData;
}

/** One Worker serves all decoders. */
export type Addressed<Message> = Message & { readonly decoderId: number };
