import { plainBytes } from '../../model/bytes.js';
import type { Cancellation } from '../../model/cancellation.js';
import { blameItem, ErrorCode, PlaybackError } from '../../model/errors.js';
import { isBlob } from '../../model/media-input.js';
import { type MediaItem, nameOfItem } from '../../model/media-item.js';
import { placeholderTimeline } from '../../model/timeline/list-timeline.js';
import type { Timeline } from '../../model/timeline/timeline.js';
import { type EarlyManifest, startManifest } from '../manifest/early-manifest.js';
import type { MediaPeriod, MediaPeriodId } from '../media-period.js';
import { MediaSource, type SourceContext } from '../media-source.js';
import { ProgressiveMediaSource } from '../progressive/progressive-media-source.js';
import { ContentCheck, MAX_HEAD_BYTES } from './content-check.js';
import { type ContentType, expectedTypeOf, typeOfContent } from './content-type.js';

/** One try at playing the item as one type. */
interface Attempt {
  readonly type: ContentType;
  readonly source: MediaSource;
  readonly check: ContentCheck;
}

const MANIFEST_NAMES = { hls: 'an HLS playlist', dash: 'an MPD' };

/**
 * Plays a URI, bytes or a Blob with the source that its content calls for. It starts with the one that the MIME type or the name
 * promises and checks the first bytes as that source loads them, so only a wrong guess costs a request.
 */
export class DetectingMediaSource extends MediaSource {
  readonly #mediaItem: MediaItem;
  /** Empty for bytes or a Blob. */
  readonly #uri: string;
  readonly #expectedType: ContentType;
  readonly #placeholder: Timeline;
  readonly #observer = (): void => this.notifyTimelineChanged();
  #attempt: Attempt | undefined;
  /** Set while the code for HLS loads. */
  #early: EarlyManifest | undefined;

  constructor(mediaItem: MediaItem) {
    super();
    const uri = typeof mediaItem.uri === 'string' ? mediaItem.uri : '';
    this.#mediaItem = mediaItem;
    this.#uri = uri;
    this.#expectedType = uri ? expectedTypeOf(uri, mediaItem.mimeType) : 'progressive';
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
      const otherType = attempt.check.otherType ?? (await this.#manifestTypeOfData(attempt, thrown));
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
    if (this.#early || !this.isPrepared || !this.#uri) return undefined;
    const spec = { uri: this.#uri, position: 0, headers: this.#mediaItem.headers };
    return (this.#early = startManifest(watched(this.context, check), spec));
  }

  #start(attempt: Attempt): Attempt {
    this.#attempt?.source.releaseSource(this.#observer);
    this.#attempt = attempt;
    if (this.isPrepared) this.onPrepareSource(this.context);
    return attempt;
  }

  /** Data that is at hand passes no check, but costs nothing to look at again. */
  async #manifestTypeOfData({ type }: Attempt, thrown: unknown): Promise<ContentType | undefined> {
    if (this.#uri || type !== 'progressive' || !isUnknownContainer(thrown)) return undefined;
    const found = typeOfContent(await headOf(this.#mediaItem.uri as ArrayBufferView | ArrayBuffer | Blob));
    return found === 'progressive' ? undefined : found;
  }

  /** What was to be a manifest and is no media either counts as a malformed manifest. */
  #explain(thrown: unknown, type: ContentType): unknown {
    if (!isUnknownContainer(thrown) || type !== 'progressive' || this.#expectedType === 'progressive') return thrown;
    const reason = `line 1: it is neither ${MANIFEST_NAMES[this.#expectedType]} nor media that can be read`;
    return blameItem(
      nameOfItem(this.#mediaItem),
      new PlaybackError(ErrorCode.PARSING_MANIFEST_MALFORMED, reason, { cause: thrown }),
    );
  }
}

function isUnknownContainer(thrown: unknown): boolean {
  return thrown instanceof PlaybackError && thrown.errorCode === ErrorCode.PARSING_CONTAINER_UNSUPPORTED;
}

async function headOf(data: ArrayBufferView | ArrayBuffer | Blob): Promise<Uint8Array> {
  const held = isBlob(data) ? await data.slice(0, MAX_HEAD_BYTES).arrayBuffer() : data;
  return plainBytes(held).subarray(0, MAX_HEAD_BYTES);
}

function watched(context: SourceContext, check: ContentCheck): SourceContext {
  return { ...context, dataSourceFactory: check.watch(context.dataSourceFactory) };
}

async function createSource(type: ContentType, item: MediaItem, early?: EarlyManifest): Promise<MediaSource> {
  if (type === 'hls') return new (await import('../hls/hls-media-source.js')).HlsMediaSource(item, early);
  if (type === 'dash') return new (await import('../dash/dash-media-source.js')).DashMediaSource(item);
  return new ProgressiveMediaSource(item);
}
