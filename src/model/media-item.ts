import { checkArray, checkNumber, checkObject } from './arguments.js';
import { checkDrmConfiguration, type DrmConfiguration } from './drm-configuration.js';
import { checkLiveConfiguration, type LiveConfiguration } from './live-configuration.js';
import { isMediaInput, isUrl, type MediaData, type MediaInput, nameOfInput } from './media-input.js';
import type { MediaMetadata } from './media-metadata.js';
import { checkSubtitles, type SubtitleConfiguration } from './subtitle-configuration.js';

/** The part of an item that plays. The player's positions count from its start. */
export interface ClippingConfiguration {
  readonly startPositionMs?: number;
  /** Omit to play to the end. */
  readonly endPositionMs?: number;
  /** Both positions count from the default position, such as a live stream's edge. */
  readonly relativeToDefaultPosition?: boolean;
  /** The clip slides with a live window, and so never ends. */
  readonly relativeToLiveWindow?: boolean;
  /** Reach a start in media that cannot seek by reading up to it. */
  readonly allowUnseekableMedia?: boolean;
}

/** Something to play. The player keeps the object, so do not change it. */
export interface MediaItem {
  /** A URI, in Node also a path, or the data itself. Only the item of a source that loads nothing lacks it. */
  readonly uri?: string | MediaData;
  /** The application's own name for it. It need not be unique. */
  readonly mediaId?: string;
  /** A hint. The content decides the container. */
  readonly mimeType?: string;
  /** Sent with each HTTP request. */
  readonly headers?: Readonly<Record<string, string>>;
  /** Where playback starts when no position is asked for. It is no clip: the item keeps its whole duration. */
  readonly startPositionMs?: number;
  readonly clipping?: ClippingConfiguration;
  readonly drm?: DrmConfiguration;
  /** Each becomes a text track. Their times count from the start of the media, not of a clip. */
  readonly subtitles?: readonly SubtitleConfiguration[];
  /** Heeded if the media is live. */
  readonly liveConfiguration?: LiveConfiguration;
  /** Wins over what the media says of itself. */
  readonly metadata?: MediaMetadata;
  /** Anything that the application wants to get back. */
  readonly tag?: unknown;
}

/** An item, or in its place a URI, a path in Node, or the data itself. */
export type MediaItemInput = MediaInput | MediaItem | (Omit<MediaItem, 'uri'> & { readonly uri: URL });

export function toMediaItem(input: MediaItemInput): MediaItem {
  if (isMediaInput(input)) return { uri: isUrl(input) ? input.href : input };
  const { uri, startPositionMs, clipping, liveConfiguration, drm } = checkObject('a media item', input);
  if (!isMediaInput(uri))
    throw new TypeError('a media item needs a uri: a path, URL, Uint8Array, Blob or ReadableStream');
  if (startPositionMs !== undefined) checkNumber('startPositionMs', startPositionMs, 0);
  if (liveConfiguration !== undefined) checkLiveConfiguration(liveConfiguration);
  if (drm !== undefined) checkDrmConfiguration(drm);
  if (clipping !== undefined) {
    const { startPositionMs: startMs = 0, endPositionMs } = checkObject('clipping', clipping);
    checkNumber('clipping.startPositionMs', startMs, 0);
    if (endPositionMs !== undefined) checkNumber('clipping.endPositionMs', endPositionMs, startMs);
  }
  checkArray('subtitles', input.subtitles ?? []).forEach((file, index) => checkSubtitles(`subtitles[${index}]`, file));
  return isUrl(uri) ? { ...input, uri: uri.href } : (input as MediaItem);
}

/** What an error message calls the item. */
export function nameOfItem({ uri, mediaId }: MediaItem): string {
  if (typeof uri === 'string') return nameOfInput(uri);
  return mediaId ?? (uri ? nameOfInput(uri) : 'the item');
}
