import type { AdKey } from '../../model/ad-playback-state.js';
import { Cancellation } from '../../model/cancellation.js';
import type { MediaSourceFactory } from '../create-media-source.js';
import type { MediaPeriod } from '../media-period.js';
import { checkSource, type SourceContext } from '../media-source.js';
import type { LoaderSession } from './loader-session.js';
import { SharedStream } from './shared-stream.js';
import { checkOnePeriod } from './sole-period.js';
import { StreamPart } from './stream-part.js';

export interface AdPeriodOptions {
  key: AdKey;
  session: LoaderSession;
  context: SourceContext;
  mediaSourceFactory: MediaSourceFactory;
  onRelease(): void;
}

/** The period of an ad with media of its own. It waits for that media, and has a source for it while it lasts. */
export function createAdPeriod(options: AdPeriodOptions): MediaPeriod {
  const { key, session, context } = options;
  const cancellation = new Cancellation();
  /** Not zero if the ad's item is clipped. */
  let startUs = 0;

  function throwIfReleased(): void {
    if (cancellation.isCancelled) throw new Error('the ad is no longer wanted');
  }

  async function open(): Promise<SharedStream> {
    const item = await session.mediaOf(key, cancellation);
    const source = checkSource('the source of an ad', await options.mediaSourceFactory(item));
    throwIfReleased();
    const noteDuration = (): void => {
      const { durationUs } = source.getTimeline().getWindow(0);
      if (durationUs !== undefined) session.noteDuration(key, durationUs);
    };
    source.prepareSource(noteDuration, context);
    cancellation.onCancel(() => source.releaseSource(noteDuration));
    await source.prepareWindow(source.getTimeline().getWindow(0).uid, cancellation);
    throwIfReleased();
    const timeline = checkOnePeriod('an ad', source.getTimeline());
    noteDuration();
    startUs = timeline.getWindow(0).positionInFirstPeriodUs;
    const period = source.createPeriod({ periodUid: timeline.getPeriod(0).uid });
    cancellation.onCancel(() => period.release());
    return new SharedStream(period);
  }

  return new StreamPart({
    open,
    offsetUsAt: () => startUs,
    onPlayed: (error) => session.noteEnd(key, error),
    onRelease() {
      cancellation.cancel();
      options.onRelease();
    },
  });
}
