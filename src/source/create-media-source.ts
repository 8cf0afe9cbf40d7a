import { type MediaItem, type MediaItemInput, toMediaItem } from '../model/media-item.js';
import { msToUs } from '../model/time.js';
import { ClippingMediaSource } from './clipping/clipping-media-source.js';
import { MaskingMediaSource } from './masking-media-source.js';
import type { MediaSource } from './media-source.js';
import { ProgressiveMediaSource } from './progressive/progressive-media-source.js';

/** Makes the source of an item, when the item is about to play. */
export type MediaSourceFactory = (item: MediaItem) => MediaSource | Promise<MediaSource>;

/** The source that the player would use for an item, with its clip and its start position. */
export function createMediaSource(item: MediaItemInput): MediaSource {
  const mediaItem = toMediaItem(item);
  return new MaskingMediaSource(mediaItem, () => defaultMediaSourceFactory(mediaItem));
}

export function defaultMediaSourceFactory(item: MediaItem): MediaSource | Promise<MediaSource> {
  if (!isHls(item)) return withClip(new ProgressiveMediaSource(item), item);
  return import('./hls/hls-media-source.js').then(({ HlsMediaSource }) => withClip(new HlsMediaSource(item), item));
}

function isHls({ uri, mimeType = '' }: MediaItem): boolean {
  return typeof uri === 'string' && (/mpegurl/i.test(mimeType) || /\.m3u8($|[?#])/i.test(uri));
}

function withClip(source: MediaSource, item: MediaItem): MediaSource {
  if (!item.clipping) return source;
  const { startPositionMs = 0, endPositionMs, ...options } = item.clipping;
  const endPositionUs = endPositionMs === undefined ? undefined : msToUs(endPositionMs);
  return new ClippingMediaSource(source, { ...options, startPositionUs: msToUs(startPositionMs), endPositionUs });
}
