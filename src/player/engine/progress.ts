import type { Timeline } from '../../model/timeline/timeline.js';
import type { Playback } from './playback.js';
import type { Place, Progress } from './protocol.js';

/** How far the media is buffered from `place`. The playlist's later items count only towards the total. */
export function bufferedFrom(
  place: Place | undefined,
  playback: Playback,
  timeline: Timeline,
): Omit<Progress, 'commandCount' | 'place'> {
  const { holders, playing } = playback.queue;
  let contentBufferedPositionUs = place?.contentPositionUs ?? 0;
  for (const holder of holders) {
    if (holder !== playing && holder.target) break;
    const buffered = holder.placeAt(holder.bufferedPositionUs, timeline);
    contentBufferedPositionUs = Math.max(contentBufferedPositionUs, buffered.contentPositionUs);
    if (!holder.isLoadingFinished) break;
  }
  return {
    bufferedPositionUs: place?.ad
      ? Math.max(place.positionUs, playing?.bufferedPositionUs ?? 0)
      : contentBufferedPositionUs,
    contentBufferedPositionUs,
    totalBufferedDurationUs: Math.max(0, playback.loader.bufferedDurationUs),
  };
}
