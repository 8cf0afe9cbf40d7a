import type { Format } from '../../model/format.js';
import type { MediaMetadata } from '../../model/media-metadata.js';
import type { SeekPoint } from '../seek-points.js';

/** What a pass over the frames has counted: of all the file, or of its start. */
export interface FrameSurvey {
  readonly isWhole: boolean;
  readonly frameBytes: number;
  readonly durationUs: number;
  /** Before the trailing tags, if those were read. */
  readonly endPosition: number | undefined;
}

/** What may be assumed of the part of a file that has not been read. */
export interface FrameForecast {
  /** Of all the frames, untrimmed. */
  readonly durationUs: number;
  /** The first frame after this point gets its time. Without it, seeks go by the average bit rate. */
  pointAt?(timeUs: number): SeekPoint;
}

export interface GuideAdvice {
  readonly fields: Partial<Format>;
  /** Encoder delay and padding. */
  readonly trimmedUs: number;
  readonly forecast?: FrameForecast;
}

/** What the head of a file says of the rest. */
export interface FileGuide {
  /** Of the first frame. */
  readonly startPosition: number;
  readonly statedEndPosition?: number;
  readonly metadata?: MediaMetadata;
  /** Holds what is stated against what was found. */
  advise(survey: FrameSurvey): GuideAdvice;
}
