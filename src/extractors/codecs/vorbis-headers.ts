// Vorbis I specification, section 4.2.
import { malformedContainer, unsupportedContainer } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import { hasText } from '../signature.js';
import { IDENTIFICATION_BYTES } from './vorbis-identification.js';

export const VorbisHeaderType = { IDENTIFICATION: 1, COMMENT: 3, SETUP: 5 } as const;
/** The type, and `vorbis`. */
export const VORBIS_PREFIX_BYTES = 7;
const MIN_BLOCK_FRAMES = 64;
const MAX_BLOCK_FRAMES = 8192;
const LACE_GOES_ON = 255;

export interface VorbisHeaders {
  readonly sampleRate: number;
  readonly channelCount: number;
  readonly shortBlockFrames: number;
  readonly longBlockFrames: number;
  /** Its initialization data are the two headers. */
  readonly format: Format;
}

export function isVorbisHeader(packet: Uint8Array, type: number): boolean {
  return packet[0] === type && hasText(packet, 1, 'vorbis');
}

export function parseVorbisHeaders(identification: Uint8Array, setup: Uint8Array): VorbisHeaders {
  const isWhole = identification.length >= IDENTIFICATION_BYTES;
  if (!isWhole || !isVorbisHeader(identification, VorbisHeaderType.IDENTIFICATION)) {
    throw malformedContainer('the Vorbis identification header is damaged');
  }
  if (!isVorbisHeader(setup, VorbisHeaderType.SETUP)) throw malformedContainer('the Vorbis setup header is missing');
  const view = new DataView(identification.buffer, identification.byteOffset, IDENTIFICATION_BYTES);
  const version = view.getUint32(7, true);
  if (version) throw unsupportedContainer(`its Vorbis has version ${version}`);
  const channelCount = identification[11];
  const sampleRate = view.getInt32(12, true);
  const bitrate = view.getInt32(20, true);
  const [shortBlockFrames, longBlockFrames] = [1 << (identification[28] & 0xf), 1 << (identification[28] >> 4)];
  if (!channelCount || sampleRate <= 0) {
    throw malformedContainer(`the Vorbis header states ${channelCount} channels at ${sampleRate} Hz`);
  }
  if (shortBlockFrames < MIN_BLOCK_FRAMES || shortBlockFrames > longBlockFrames || longBlockFrames > MAX_BLOCK_FRAMES) {
    throw malformedContainer(`the Vorbis header states blocks of ${shortBlockFrames} and ${longBlockFrames} frames`);
  }
  const format = {
    sampleMimeType: MimeType.AUDIO_VORBIS,
    codecs: 'vorbis',
    ...(bitrate > 0 && { bitrate }),
    channelCount,
    sampleRate,
    initializationData: [Uint8Array.from(identification), Uint8Array.from(setup)],
  };
  return { sampleRate, channelCount, shortBlockFrames, longBlockFrames, format };
}

/** Matroska and MP4 hold the three headers in one piece, with Xiph lacing. */
export function splitVorbisHeaders(laced: Uint8Array): Record<'identification' | 'comment' | 'setup', Uint8Array> {
  let offset = 1;
  const readSize = (): number => {
    let sizeBytes = 0;
    for (; laced[offset] === LACE_GOES_ON; offset++) sizeBytes += LACE_GOES_ON;
    return sizeBytes + laced[offset++];
  };
  const [identificationBytes, commentBytes] = [readSize(), readSize()];
  const commentStart = offset + identificationBytes;
  const setupStart = commentStart + commentBytes;
  if (laced[0] !== 2 || !(setupStart < laced.length)) throw malformedContainer('the Vorbis headers are damaged');
  return {
    identification: laced.subarray(offset, commentStart),
    comment: laced.subarray(commentStart, setupStart),
    setup: laced.subarray(setupStart),
  };
}
