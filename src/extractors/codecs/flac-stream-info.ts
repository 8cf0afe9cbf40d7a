// RFC 9639 sections 8.1 and 8.2.
import { malformedContainer } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import { hasText } from '../signature.js';
import { BitReader } from './bit-reader.js';

export const FLAC_MARKER = 'fLaC';
export const BLOCK_HEADER_BYTES = 4;
export const STREAM_INFO_BYTES = 34;
/** The marker, and the header of a STREAMINFO block that is the last. */
const PREFIX = [0x66, 0x4c, 0x61, 0x43, 0x80, 0, 0, STREAM_INFO_BYTES];

export interface FlacStreamInfo {
  readonly minBlockFrames: number;
  readonly maxBlockFrames: number;
  readonly sampleRate: number;
  readonly channelCount: number;
  readonly bitsPerSample: number;
  /** An encoder that wrote to a pipe has left it out. */
  readonly totalFrames: number | undefined;
  readonly format: Format;
}

/** `blocks` are metadata blocks, of which STREAMINFO is the first. `fLaC` may lead, as in Matroska but not in MP4. */
export function parseFlacStreamInfo(blocks: Uint8Array): FlacStreamInfo {
  const start = hasText(blocks, 0, FLAC_MARKER) ? FLAC_MARKER.length : 0;
  if (blocks[start] & 0x7f) throw malformedContainer('the FLAC header does not start with STREAMINFO');
  const body = blocks.subarray(start + BLOCK_HEADER_BYTES, start + BLOCK_HEADER_BYTES + STREAM_INFO_BYTES);
  const bits = new BitReader(body, 'the FLAC STREAMINFO');
  const [minBlockFrames, maxBlockFrames] = [bits.read(16), bits.read(16)];
  bits.skip(24 + 24); // The sizes of frames, which are often missing or wrong.
  const sampleRate = bits.read(20);
  const channelCount = bits.read(3) + 1;
  const bitsPerSample = bits.read(5) + 1;
  const totalFrames = bits.read(36) || undefined;
  bits.skip(128); // MD5
  if (!sampleRate) throw malformedContainer('the FLAC STREAMINFO has a sample rate of 0');
  const initializationData = [Uint8Array.of(...PREFIX, ...body)];
  const format = { sampleMimeType: MimeType.AUDIO_FLAC, codecs: 'flac', channelCount, sampleRate, initializationData };
  return { minBlockFrames, maxBlockFrames, sampleRate, channelCount, bitsPerSample, totalFrames, format };
}
