// RFC 8216 section 4.3.4.
import { tooMany } from '../../../model/limits.js';
import { type Attributes, isYes, type PlaylistLines, type StartPoint, type Variables } from './playlist-lines.js';

const MAX_ENTRIES = 1024;

/** URIs are as written, and count from that of the playlist. */
export interface Variant {
  readonly uri: string;
  readonly peakBitrate?: number;
  readonly averageBitrate?: number;
  readonly codecs?: string;
  readonly width?: number;
  readonly height?: number;
  readonly frameRate?: number;
  readonly audioGroupId?: string;
  /** `NONE` if it has no captions. */
  readonly captionGroupId?: string;
  readonly lineNumbers?: readonly number[];
}

export interface Rendition {
  /** `AUDIO`, `VIDEO`, `SUBTITLES` or `CLOSED-CAPTIONS`. */
  readonly type: string;
  /** Missing if it lies in the variants' segments. */
  readonly uri?: string;
  readonly groupId: string;
  readonly name?: string;
  readonly language?: string;
  readonly isDefault: boolean;
  readonly isAutoselect: boolean;
  readonly isForced: boolean;
  readonly characteristics: readonly string[];
  readonly channelCount?: number;
  readonly sampleRate?: number;
  /** Such as `CC1` or `SERVICE2`. */
  readonly instreamId?: string;
  readonly lineNumbers: readonly number[];
}

export interface MultivariantPlaylist {
  readonly uri: string;
  readonly variants: readonly Variant[];
  readonly renditions: readonly Rendition[];
  readonly variables: Variables;
  readonly start?: StartPoint;
}

export function isMultivariant(text: string): boolean {
  return /#[ \t]*EXT-X-(STREAM-INF|MEDIA)[ \t]*:/i.test(text) && !/^[ \t]*#EXTINF/im.test(text);
}

export function parseMultivariantPlaylist(lines: PlaylistLines): MultivariantPlaylist {
  const variants: Variant[] = [];
  const renditions: Rendition[] = [];
  let start: StartPoint | undefined;
  let pending: Omit<Variant, 'uri'> | undefined;
  while (lines.next()) {
    if (lines.tag === 'EXT-X-STREAM-INF') {
      if (pending) throw lines.malformed('the variant before this one has no URI');
      pending = variantOf(lines);
    } else if (lines.tag === 'EXT-X-MEDIA') renditions.push(renditionOf(lines));
    else if (lines.tag === 'EXT-X-START') start = lines.startPoint();
    else if (!lines.tag) {
      if (!pending) throw lines.malformed('the URI has no #EXT-X-STREAM-INF');
      variants.push({ ...pending, uri: lines.value, lineNumbers: [...(pending.lineNumbers ?? []), lines.lineNumber] });
      pending = undefined;
    }
    if (variants.length + renditions.length > MAX_ENTRIES) {
      throw lines.unsupported(tooMany('variants and renditions', MAX_ENTRIES));
    }
  }
  if (pending) throw lines.malformed('the last variant has no URI');
  if (!variants.length) throw lines.malformed('it lists no variant');
  return { uri: lines.uri, variants, renditions, variables: lines.variables, start };
}

function variantOf(lines: PlaylistLines): Omit<Variant, 'uri'> {
  const attributes = lines.attributes();
  const [width, height] = attributes.RESOLUTION?.split(/x/i).map(hintOf) ?? [];
  return {
    peakBitrate: bitrateOf(lines, attributes, 'BANDWIDTH'),
    averageBitrate: bitrateOf(lines, attributes, 'AVERAGE-BANDWIDTH'),
    codecs: attributes.CODECS || undefined,
    width,
    height,
    frameRate: hintOf(attributes['FRAME-RATE']),
    audioGroupId: attributes.AUDIO,
    captionGroupId: attributes['CLOSED-CAPTIONS'],
    lineNumbers: [lines.lineNumber],
  };
}

function renditionOf(lines: PlaylistLines): Rendition {
  const attributes = lines.attributes();
  return {
    type: lines.required(attributes, 'TYPE').toUpperCase(),
    uri: attributes.URI || undefined,
    groupId: lines.required(attributes, 'GROUP-ID'),
    name: attributes.NAME,
    language: attributes.LANGUAGE,
    isDefault: isYes(attributes.DEFAULT),
    isAutoselect: isYes(attributes.AUTOSELECT),
    isForced: isYes(attributes.FORCED),
    characteristics: attributes.CHARACTERISTICS?.split(',').map((name) => name.trim()) ?? [],
    channelCount: hintOf(attributes.CHANNELS),
    sampleRate: hintOf(attributes['SAMPLE-RATE']),
    instreamId: attributes['INSTREAM-ID']?.toUpperCase(),
    lineNumbers: [lines.lineNumber],
  };
}

function bitrateOf(lines: PlaylistLines, attributes: Attributes, name: string): number | undefined {
  const text = attributes[name];
  return text ? lines.count(text.split('.', 1)[0], name) || undefined : undefined;
}

/** A number that playback can do without, so that a wrong one is only left out. */
function hintOf(text: string | undefined): number | undefined {
  const value = parseFloat(text ?? '');
  return value > 0 && value < Infinity ? value : undefined;
}
