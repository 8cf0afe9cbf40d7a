// The items in a command cross as data. The Player keeps the originals, and shows only those.
import type { ByteStream } from '../../datasource/stream-data-source.js';
import { schemeOf } from '../../datasource/uri-schemes.js';
import { isOneShot, isUrl } from '../../model/media-input.js';
import type { MediaItem } from '../../model/media-item.js';
import type { SubtitleConfiguration } from '../../model/subtitle-configuration.js';
import { MediaSource } from '../../source/media-source.js';
import type { EngineCommand } from '../engine/protocol.js';
import { cloneable } from './cloneable.js';
import type { StreamReceiver, StreamSender } from './stream-pipe.js';

type ItemData = MediaItem & { readonly pipedStreamId?: number };

export function commandToData(command: EngineCommand, streams: StreamSender): EngineCommand {
  if (command.type === 'configure') return cloneable(command);
  return mapItems(command, (item): ItemData => {
    const { uri, drm } = item;
    if (drm?.requestKey)
      throw new TypeError('drm.requestKey cannot cross to a worker; add it there, in mediaSourceFactory');
    const subtitles = item.subtitles?.map(subtitlesToData);
    const data = { ...cloneable({ ...item, uri: undefined, tag: undefined, subtitles: undefined }), subtitles };
    if (isOneShot(uri)) return { ...data, pipedStreamId: streams.add(uri as ByteStream) };
    return { ...data, uri: typeof uri === 'string' ? resolveInPage(uri) : uri };
  });
}

export function commandFromData(command: EngineCommand, streams: StreamReceiver): EngineCommand {
  return mapItems(command, ({ pipedStreamId, ...item }: ItemData) =>
    pipedStreamId === undefined ? item : { ...item, uri: streams.open(pipedStreamId) },
  );
}

function subtitlesToData({ uri, ...rest }: SubtitleConfiguration): SubtitleConfiguration {
  return { ...cloneable(rest), uri: typeof uri === 'string' || isUrl(uri) ? resolveInPage(String(uri)) : uri };
}

function mapItems(command: EngineCommand, map: (item: MediaItem) => MediaItem): EngineCommand {
  if (command.type === 'updateItems') return { ...command, mediaItems: command.mediaItems.map(map) };
  if (command.type !== 'replace') return command;
  return {
    ...command,
    entries: command.entries.map((entry) => ({ ...entry, content: map(checkItem(entry.content)) })),
  };
}

function checkItem(content: MediaItem | MediaSource): MediaItem {
  if (!(content instanceof MediaSource)) return content;
  throw new TypeError(
    'a MediaSource cannot cross to a worker; set an item, and make its source there, in the mediaSourceFactory of serveEngine',
  );
}

/** A worker would resolve it against its own script. */
function resolveInPage(uri: string): string {
  const base = globalThis.document?.baseURI ?? globalThis.location?.href;
  if (base === undefined || schemeOf(uri)) return uri;
  try {
    return new globalThis.URL(uri, base).href;
  } catch {
    return uri; // The source reports it.
  }
}
