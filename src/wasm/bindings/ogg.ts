import type { F64, Handle, I32 } from './types.js';

/** assembly/extractors/ogg/page-parser.ts */
export const OggEvent = { STREAM: 0, LINK: 1, HEADER: 2, SOUND: 3, PAGE: 4 } as const;

/** assembly/extractors/ogg/packet-durations.ts */
export const OggCodec = { NONE: 0, VORBIS: 1, OPUS: 2, FLAC: 3 } as const;

/** assembly/extractors/ogg/exports.ts */
export interface OggExports {
  oggCreate(queue: Handle, maxGapUs: F64): Handle;
  oggSelect(parser: Handle, serial: I32, codec: I32, isJoining: I32): void;
  oggAddVorbisMode(parser: Handle, blockFrames: I32): void;
  oggSetClock(parser: Handle, zeroGranule: F64, zeroTimeUs: F64, sampleRate: F64): void;
  oggNextGranule(parser: Handle): F64;
  oggLinkPosition(parser: Handle): F64;
  oggSoundPosition(parser: Handle): F64;
  oggEndTimeUs(parser: Handle): F64;
  oggListerCreate(): Handle;
  oggListedPosition(lister: Handle): F64;
  oggListedGranule(lister: Handle): F64;
}
