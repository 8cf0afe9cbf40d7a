import type { ColorInfo } from './color-info.js';
import type { DrmInitData } from './drm-init-data.js';
import { framesToUs } from './time.js';

export type TrackType = 'audio' | 'video' | 'text' | 'metadata';

/** The layout of one value of `audio/raw`, whose channels are interleaved. */
export type PcmEncoding =
  'u8' | 's8' | 's16le' | 's16be' | 's24le' | 's24be' | 's32le' | 's32be' | 'f32le' | 'f32be' | 'f64le' | 'f64be';

/** Bits of `Format.selectionFlags`. */
export const SelectionFlag = { DEFAULT: 1, FORCED: 2, AUTOSELECT: 4 } as const;

/** Bits of `Format.roleFlags`, with Media3's values. */
export const RoleFlag = {
  MAIN: 1,
  ALTERNATE: 2,
  SUPPLEMENTARY: 4,
  COMMENTARY: 8,
  DUB: 16,
  EMERGENCY: 32,
  CAPTION: 64,
  SUBTITLE: 128,
  SIGN: 256,
  DESCRIBES_VIDEO: 512,
  DESCRIBES_MUSIC_AND_SOUND: 1024,
  ENHANCED_DIALOG_INTELLIGIBILITY: 2048,
  TRANSCRIBES_DIALOG: 4096,
  EASY_TO_READ: 8192,
  TRICK_PLAY: 16_384,
  AUXILIARY: 32_768,
} as const;

/** Describes the samples of a track, with Media3's field names. What is not known is left out. */
export interface Format {
  /** The container's own id for the track. */
  readonly id?: string;
  readonly label?: string;
  /** A BCP 47 tag. */
  readonly language?: string;
  readonly selectionFlags?: number;
  readonly roleFlags?: number;
  readonly containerMimeType?: string;
  readonly sampleMimeType: string;
  /** As in RFC 6381, such as `mp4a.40.2`. */
  readonly codecs?: string;
  /** In bits a second. Where a manifest states the two below, it is the peak, or else the average. */
  readonly bitrate?: number;
  readonly peakBitrate?: number;
  readonly averageBitrate?: number;
  /** What a decoder needs before the first sample, laid out as in Media3. */
  readonly initializationData?: readonly Uint8Array[];
  /** Set where samples may be encrypted. */
  readonly drmInitData?: DrmInitData;
  /** What to add to a time that a sample holds, such as that of an SCTE-35 splice, to make it a sample time. */
  readonly subsampleOffsetUs?: number;

  readonly width?: number;
  readonly height?: number;
  readonly frameRate?: number;
  readonly rotationDegrees?: number;
  readonly pixelWidthHeightRatio?: number;
  readonly colorInfo?: ColorInfo;

  /** The CEA-608 channel or CEA-708 service that a caption track shows, from 1. */
  readonly accessibilityChannel?: number;
  /** The encoding of a subtitle file, such as `windows-1251`. Without it, the encoding is detected. */
  readonly textEncoding?: string;
  /** Set on a subtitle file, which loads apart from the media. */
  readonly isSideLoaded?: boolean;

  readonly channelCount?: number;
  readonly sampleRate?: number;
  readonly pcmEncoding?: PcmEncoding;
  /** Set on a track that holds nothing but silence. A player makes that itself, at the rate of its output. */
  readonly isSilence?: boolean;
  /** Decoded frames at the start that are not heard. Sample times do not allow for them. */
  readonly encoderDelay?: number;
  /** Decoded frames at the end that are not heard. */
  readonly encoderPadding?: number;
  /** Counts the later links of a chained Ogg from 1. Each was encoded by itself, and gets a fresh decoder. */
  readonly linkIndex?: number;
}

/** Whether samples follow closely on each other, so that they tell how much is buffered. */
export function isDense(type: TrackType): boolean {
  return type === 'audio' || type === 'video';
}

export function encoderDelayUs(format: Format | undefined): number {
  return format?.encoderDelay && format.sampleRate ? framesToUs(format.encoderDelay, format.sampleRate) : 0;
}
