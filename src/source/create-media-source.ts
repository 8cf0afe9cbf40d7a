import { isOneShot } from '../model/media-input.js';
import { type MediaItem, type MediaItemInput, toMediaItem } from '../model/media-item.js';
import { msToUs } from '../model/time.js';
import { ClippingMediaSource } from './clipping/clipping-media-source.js';
import { DetectingMediaSource } from './detecting/detecting-media-source.js';
import { MaskingMediaSource } from './masking-media-source.js';
import type { MediaSource } from './media-source.js';
import { ProgressiveMediaSource } from './progressive/progressive-media-source.js';
import { SubtitledMediaSource } from './subtitles/subtitled-media-source.js';

/** Makes the source of an item, when the item is about to play. */
export type MediaSourceFactory = (item: MediaItem) => MediaSource | Promise<MediaSource>;

/** The source that the player would use for an item, with its clip and its start position. */
export function createMediaSource(item: MediaItemInput): MediaSource {
  const mediaItem = toMediaItem(item);
  return new MaskingMediaSource(mediaItem, () => defaultMediaSourceFactory(mediaItem));
}

export function defaultMediaSourceFactory(item: MediaItem): MediaSource {
  const media = decrypted(
    item,
    isOneShot(item.uri) ? new ProgressiveMediaSource(item) : new DetectingMediaSource(item),
  );
  const source = new SubtitledMediaSource(media, item.subtitles ?? []);
  if (!item.clipping) return source;
  const { startPositionMs = 0, endPositionMs, ...options } = item.clipping;
  const endPositionUs = endPositionMs === undefined ? undefined : msToUs(endPositionMs);
  return new ClippingMediaSource(source, { ...options, startPositionUs: msToUs(startPositionMs), endPositionUs });
}

function decrypted({ uri, mediaId, drm }: MediaItem, source: MediaSource): MediaSource {
  if (!drm) return source;
  return new MaskingMediaSource({ uri, mediaId }, async () => {
    const { ClearKeyMediaSource } = await import('./drm/clear-key-media-source.js');
    return new ClearKeyMediaSource(source, drm);
  });
}
