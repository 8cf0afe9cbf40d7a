import { displaySizeOf } from '../../model/picture-display.js';
import { NO_VIDEO_SIZE } from '../../model/picture.js';
import type { Player } from '../../player/player.js';
import type { MediaTime, StreamType } from './media-time.js';

/** What the element tells of its media once the metadata is there. */
export interface MediaFacts {
  readonly duration: number;
  readonly width: number;
  readonly height: number;
  readonly streamType: StreamType;
  readonly targetLiveWindow: number;
  /** Of a live stream. */
  readonly liveEdge?: number;
}

export const NO_FACTS: MediaFacts = {
  duration: NaN,
  width: 0,
  height: 0,
  streamType: 'unknown',
  targetLiveWindow: NaN,
};

const EVENTS: readonly (readonly [type: string, ...keys: (keyof MediaFacts)[]])[] = [
  ['durationchange', 'duration'],
  ['resize', 'width', 'height'],
  ['streamtypechange', 'streamType'],
  ['targetlivewindowchange', 'targetLiveWindow'],
  ['seekablechange', 'liveEdge'],
];

export function readFacts(player: Player, time: MediaTime): MediaFacts {
  const { duration, streamType, targetLiveWindow } = time;
  const liveEdge = streamType === 'live' ? time.seekableRange?.[1] : undefined;
  return { duration, streamType, targetLiveWindow, liveEdge, ...pictureSizeOf(player) };
}

export function eventsBetween(old: MediaFacts, now: MediaFacts): string[] {
  return EVENTS.filter(([, ...keys]) => keys.some((key) => !Object.is(old[key], now[key]))).map(([type]) => type);
}

/** The track states a size before the first picture is decoded, which is when pages read it. */
function pictureSizeOf(player: Player): { width: number; height: number } {
  const group = player
    .getCurrentTracks()
    .groups.find(({ type, selected }) => type === 'video' && selected.includes(true));
  if (!group) return displaySizeOf(NO_VIDEO_SIZE);
  if (player.getVideoSize().width) return displaySizeOf(player.getVideoSize());
  const {
    width = 0,
    height = 0,
    rotationDegrees = 0,
    pixelWidthHeightRatio = 1,
  } = group.formats[group.selected.indexOf(true)];
  return displaySizeOf({ width, height, rotationDegrees, pixelWidthHeightRatio });
}
