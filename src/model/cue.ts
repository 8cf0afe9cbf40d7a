/** How a stretch of text looks. What is left out is up to the view. Colours are `#rrggbb` or `#rrggbbaa`. */
export interface CueStyle {
  readonly bold?: boolean;
  readonly italic?: boolean;
  readonly underline?: boolean;
  readonly strikethrough?: boolean;
  readonly color?: string;
  readonly backgroundColor?: string;
}

/** A styled stretch of a cue's text: `text.slice(start, end)`. */
export interface CueSpan extends CueStyle {
  readonly start: number;
  readonly end: number;
}

/** An edge or the middle of a cue's box. `start` is the left or the top. */
export type CueAnchor = 'start' | 'middle' | 'end';

/** Where a cue's box sits, in fractions of the picture. With nothing set, it is centred at the bottom. */
export interface CuePosition {
  /** From the left, to the box's `xAnchor`. */
  readonly x?: number;
  readonly xAnchor?: CueAnchor;
  /** From the top, to the box's `yAnchor`. */
  readonly y?: number;
  readonly yAnchor?: CueAnchor;
  /** In place of `y`, in lines of text: 0 is the top line, and -1 the bottom one. */
  readonly line?: number;
  /** Without it, the box is as wide as the text. */
  readonly width?: number;
  /** Of the lines within the box. Default: `center`. */
  readonly textAlign?: 'start' | 'center' | 'end' | 'left' | 'right';
}

/** One subtitle or caption. */
export interface Cue {
  /** Plain text, never markup, with `\n` between lines. */
  readonly text: string;
  /** In order, and never overlapping. Text without a style has no span. */
  readonly spans: readonly CueSpan[];
  readonly position: CuePosition;
}

/** Cues that show from `startTimeUs` until just before `endTimeUs`. */
export interface TimedCues {
  /** May be empty where there is no end time, which clears the screen. */
  readonly cues: readonly Cue[];
  readonly startTimeUs: number;
  /** Left out where they stay until the next `TimedCues` of the track starts. Those with an end may overlap. */
  readonly endTimeUs?: number;
}

/** All the cues that show at one time. */
export interface CueGroup {
  readonly cues: readonly Cue[];
  /** When they came to show, in the period's time. */
  readonly presentationTimeUs: number;
}
