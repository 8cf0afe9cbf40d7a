import type { Cancellation } from '../../model/cancellation.js';
import { blameItem, ErrorCode, PlaybackError } from '../../model/errors.js';
import { type MediaItem, nameOfItem } from '../../model/media-item.js';
import { placeholderTimeline } from '../../model/timeline/list-timeline.js';
import type { Timeline } from '../../model/timeline/timeline.js';
import { type EarlyManifest, startManifest } from '../chunk/early-manifest.js';
import type { MediaPeriod, MediaPeriodId } from '../media-period.js';
import { MediaSource, type SourceContext } from '../media-source.js';
import { ProgressiveMediaSource } from '../progressive/progressive-media-source.js';
import { ContentCheck } from './content-check.js';
import { type ContentType, expectedTypeOf } from './content-type.js';

/** One try at playing the item as one type. */
interface Attempt {
  readonly type: ContentType;
  readonly source: MediaSource;
  readonly check: ContentCheck;
}

const MANIFEST_NAMES = { hls: 'an HLS playlist', dash: 'an MPD' };

/**
 * Plays a URI with the source that its content calls for. It starts with the one that the MIME type or the name
 * promises and checks the first bytes as that source loads them, so only a wrong guess costs a request.
 */
export class DetectingMediaSource extends MediaSource {
  readonly #mediaItem: MediaItem;
  readonly #uri: string;
  readonly #expectedType: ContentType;
  readonly #placeholder: Timeline;
  readonly #observer = (): void => this.notifyTimelineChanged();
  #attempt: Attempt | undefined;
  /** Set while the code for HLS loads. */
  #early: EarlyManifest | undefined;

  constructor(mediaItem: MediaItem, uri: string) {
    super();
    this.#mediaItem = mediaItem;
    this.#uri = uri;
    this.#expectedType = expectedTypeOf(uri, mediaItem.mimeType);
    this.#placeholder = placeholderTimeline(mediaItem);
    if (this.#expectedType === 'progressive') {
      const check = new ContentCheck(uri, 'progressive');
      this.#start({ type: 'progressive', source: new ProgressiveMediaSource(mediaItem), check });
    }
  }

  getTimeline(): Timeline {
    return this.#attempt?.source.getTimeline() ?? this.#placeholder;
  }

  async prepareWindow(windowUid: string, cancellation: Cancellation): Promise<void> {
    const attempt = this.#attempt ?? (await this.#switchTo(this.#expectedType, cancellation));
    if (cancellation.isCancelled) return;
    try {
      await attempt.source.prepareWindow(windowUid, cancellation);
    } catch (thrown) {
      const { otherType } = attempt.check;
      if (!otherType) throw this.#explain(thrown, attempt.type);
      const { source } = await this.#switchTo(otherType, cancellation);
      if (cancellation.isCancelled) return;
      await source.prepareWindow(windowUid, cancellation).catch((error: unknown) => {
        throw this.#explain(error, otherType);
      });
    }
  }

  createPeriod(id: MediaPeriodId): MediaPeriod {
    if (!this.#attempt) throw new Error('the window is not prepared');
    return this.#attempt.source.createPeriod(id);
  }

  protected override onPrepareSource(context: SourceContext): void {
    const { source, check } = this.#attempt ?? {};
    if (check) source?.prepareSource(this.#observer, watched(context, check));
  }

  protected override onReleaseSource(): void {
    this.#early?.cancellation.cancel();
    this.#attempt?.source.releaseSource(this.#observer);
  }

  async #switchTo(type: ContentType, cancellation: Cancellation): Promise<Attempt> {
    const check = new ContentCheck(this.#uri, type);
    const early = type === 'hls' ? this.#startEarly(check) : undefined;
    const stopEarly = (): void => early?.cancellation.cancel();
    const stopListening = cancellation.onCancel(stopEarly);
    try {
      const source = await createSource(type, this.#mediaItem, early);
      if (this.#attempt?.type !== type) return this.#start({ type, source, check });
      stopEarly(); // Another call got there first.
      return this.#attempt;
    } catch (error) {
      stopEarly();
      throw error;
    } finally {
      stopListening();
      if (early) this.#early = undefined;
    }
  }

  /** Saves the round trip that the source's code takes. */
  #startEarly(check: ContentCheck): EarlyManifest | undefined {
    if (this.#early || !this.isPrepared) return undefined;
    const spec = { uri: this.#uri, position: 0, headers: this.#mediaItem.headers };
    return (this.#early = startManifest(watched(this.context, check), spec));
  }

  #start(attempt: Attempt): Attempt {
    this.#attempt?.source.releaseSource(this.#observer);
    this.#attempt = attempt;
    if (this.isPrepared) this.onPrepareSource(this.context);
    return attempt;
  }

  /** What was to be a manifest and is no media either counts as a malformed manifest. */
  #explain(thrown: unknown, type: ContentType): unknown {
    const isUnknown = thrown instanceof PlaybackError && thrown.errorCode === ErrorCode.PARSING_CONTAINER_UNSUPPORTED;
    if (!isUnknown || type !== 'progressive' || this.#expectedType === 'progressive') return thrown;
    const reason = `line 1: it is neither ${MANIFEST_NAMES[this.#expectedType]} nor media that can be read`;
    return blameItem(
      nameOfItem(this.#mediaItem),
      new PlaybackError(ErrorCode.PARSING_MANIFEST_MALFORMED, reason, { cause: thrown }),
    );
  }
}

function watched(context: SourceContext, check: ContentCheck): SourceContext {
  return { ...context, dataSourceFactory: check.watch(context.dataSourceFactory) };
}

async function createSource(type: ContentType, item: MediaItem, early?: EarlyManifest): Promise<MediaSource> {
  if (type === 'hls') return new (await import('../hls/hls-media-source.js')).HlsMediaSource(item, early);
  if (type === 'dash') return new (await import('../dash/dash-media-source.js')).DashMediaSource(item);
  return new ProgressiveMediaSource(item);
}
