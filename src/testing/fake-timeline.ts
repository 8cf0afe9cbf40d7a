import type { AdPlaybackState } from '../model/ad-playback-state.js';
import { US_PER_SECOND } from '../model/time.js';
import { ListTimeline } from '../model/timeline/list-timeline.js';
import type { TimelinePeriod, TimelineWindow } from '../model/timeline/timeline.js';
import { checkSong } from './fake-sound.js';

export interface FakePeriodDefinition {
  /** What it sounds like: a letter from a to z. It becomes the period's `id`. Default: `'a'`. */
  readonly song?: string;
  /** Default: the song, with a number after it if that has come before. */
  readonly uid?: string;
  /** Default: one second. `Infinity` makes it unknown. */
  readonly durationUs?: number;
  readonly adPlaybackState?: AdPlaybackState;
}

type WindowFields = Omit<TimelineWindow, 'durationUs' | 'firstPeriodIndex' | 'lastPeriodIndex' | 'isPlaceholder'>;

/** Without `periods`, it also defines its one period. The window ends where its last period does. */
export interface FakeWindowDefinition extends FakePeriodDefinition, Partial<WindowFields> {
  readonly periods?: readonly FakePeriodDefinition[];
  /** Makes it dynamic too, unless `isDynamic` says otherwise. */
  readonly isLive?: boolean;
}

/** A timeline from a few words. A letter stands for a static, seekable window with one second of that song. */
export class FakeTimeline extends ListTimeline {
  constructor(definitions: readonly (string | FakeWindowDefinition)[] = ['a']) {
    const windows: TimelineWindow[] = [];
    const periods: TimelinePeriod[] = [];
    for (const definition of definitions) {
      windows.push(addWindow(typeof definition === 'string' ? { song: definition } : definition, windows, periods));
    }
    super({ windows, periods });
  }
}

/** Appends the window's periods to `periods`. */
function addWindow(
  definition: FakeWindowDefinition,
  windows: readonly TimelineWindow[],
  periods: TimelinePeriod[],
): TimelineWindow {
  const { song, uid, durationUs, adPlaybackState, isLive = false, periods: listed, ...fields } = definition;
  if (listed?.length === 0) throw new RangeError('a window needs a period');
  const firstPeriodIndex = periods.length;
  let endUs = 0 - (fields.positionInFirstPeriodUs ?? 0);
  for (const period of listed ?? [{ song, uid, durationUs, adPlaybackState }]) {
    const id = checkSong(period.song ?? 'a');
    const lengthUs = period.durationUs ?? US_PER_SECOND;
    const earlierCount = periods.filter((earlier) => earlier.id === id).length;
    periods.push({
      id,
      uid: period.uid ?? `${id}${earlierCount || ''}`,
      windowIndex: windows.length,
      durationUs: lengthUs < Infinity ? lengthUs : undefined,
      positionInWindowUs: endUs,
      isPlaceholder: false,
      adPlaybackState: period.adPlaybackState,
    });
    endUs += lengthUs;
  }
  const first = periods[firstPeriodIndex];
  return {
    uid: uid ?? first.uid,
    mediaItem: { uri: first.id },
    isSeekable: true,
    isDynamic: isLive,
    liveConfiguration: isLive ? {} : undefined,
    defaultPositionUs: 0,
    positionInFirstPeriodUs: 0,
    ...fields,
    durationUs: endUs < Infinity ? endUs : undefined,
    isPlaceholder: false,
    firstPeriodIndex,
    lastPeriodIndex: periods.length - 1,
  };
}
