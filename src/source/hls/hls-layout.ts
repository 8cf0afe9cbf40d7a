import type { Format, TrackType } from '../../model/format.js';
import type { TrackGroup } from '../../model/tracks.js';
import type { FoundTrack } from '../chunk/chunk-tracks.js';
import {
  captionFormatsOf,
  codecFormat,
  codecOf,
  hasPictures,
  isSoundOnly,
  renditionFields,
  variantFormat,
} from './hls-formats.js';
import type { MultivariantPlaylist, Rendition, Variant } from './playlist/multivariant-playlist.js';

export interface HlsPlaylist {
  readonly format: Format;
  /** Its URI as written, then those that can stand in for it. */
  readonly references: readonly string[];
}

/** Playlists between which one stream of chunks may switch. */
export interface HlsStream {
  readonly playlists: readonly HlsPlaylist[];
  readonly isText: boolean;
  readonly captionFormats?: readonly Format[];
}

/** As `ChunkTrackGroup`. */
export interface HlsGroup {
  readonly group: TrackGroup;
  readonly stream: HlsStream;
  readonly ordinal?: number;
  readonly chunkFormats?: readonly Format[];
  readonly isEmbedded?: boolean;
}

type VariantPlaylist = HlsPlaylist & { readonly variant: Variant };

/** Sorts the variants and renditions of a multivariant playlist into streams and track groups. */
export class HlsLayout {
  /** That of the variants. */
  readonly main: HlsStream;
  /** Set where the playlist does not name the tracks: one of these must be loaded to learn them. */
  readonly probedFormats: readonly Format[] | undefined;
  readonly #playlist: MultivariantPlaylist;
  readonly #renditionGroups: readonly HlsGroup[];
  /** Cheapest first, as are the next two. Variants that do not say what they hold are among these. */
  readonly #pictured: readonly VariantPlaylist[];
  readonly #soundOnly: readonly VariantPlaylist[];
  /** What is loaded for the variants' own sound when no picture is wanted. */
  readonly #forSound: readonly VariantPlaylist[];

  constructor(playlist: MultivariantPlaylist) {
    const { variants, renditions } = playlist;
    const all = variantPlaylists(variants);
    const pictured = all.filter(({ variant }) => !isSoundOnly(variant));
    this.#playlist = playlist;
    this.#renditionGroups = [...renditionGroups(playlist, 'audio'), ...renditionGroups(playlist, 'text')];
    this.#pictured = pictured;
    this.#soundOnly = all.filter(({ variant }) => isSoundOnly(variant) && this.#ownsSound(variant));
    const muxed = pictured.filter(({ variant }) => this.#ownsSound(variant));
    const named = muxed.filter(({ variant }) => codecOf(variant, 'audio'));
    this.#forSound = this.#soundOnly.length ? this.#soundOnly : cheapestOf(named.length ? named : muxed);
    const playlists = [...new Set([...pictured, ...this.#soundOnly, ...this.#forSound])];
    this.main = { playlists, isText: false, captionFormats: captionFormatsOf(variants, renditions) };
    const isSoundUnknown = this.#forSound.some(({ variant }) => !codecOf(variant, 'audio'));
    this.probedFormats = isSoundUnknown ? formatsOf(this.#showsPictures ? this.#forSound : pictured) : undefined;
  }

  /** The playlists of sound and pictures, that first which playback at `bitrate` is likeliest to start with. */
  startCandidates(bitrate: number): HlsPlaylist[] {
    const sounds = this.#renditionGroups.filter(({ group }) => group.type === 'audio').map(({ stream }) => stream);
    const own = this.probedFormats && !this.#showsPictures ? this.#pictured : this.#forSound;
    const affordable = own.filter(({ format }) => (format.bitrate ?? 0) <= bitrate).reverse();
    const byRendition = sounds.flatMap(({ playlists }) => playlists);
    const isOwnLikelier = this.#ownRendition?.isDefault !== false || !byRendition.length;
    const ownFirst = isOwnLikelier ? [...affordable, ...own] : [];
    return [...new Set([...ownFirst, ...byRendition, ...this.main.playlists])];
  }

  /** `found` is what loading one of `probedFormats` showed. Without it, the usual is assumed. */
  groups(found?: readonly FoundTrack[]): HlsGroup[] {
    const stream = this.main;
    const foundOf = (type: TrackType): FoundTrack[] => found?.filter((track) => track.type === type) ?? [];
    const hasVideo = this.#showsPictures || foundOf('video').length > 0;
    const groups: HlsGroup[] = [];
    const add = (type: TrackType, ordinal: number, formats: Format[], loaded?: readonly HlsPlaylist[]): void => {
      const group = { id: `main:${type}:${ordinal}`, type, formats };
      groups.push({ group, stream, ordinal, chunkFormats: loaded && formatsOf(loaded), isEmbedded: type !== 'video' });
    };

    if (hasVideo) {
      const seen = foundOf('video').at(0)?.format;
      const formats = this.#pictured.map(({ format, variant }) => {
        if (codecOf(variant, 'video')) return format;
        const { sampleMimeType } = seen ?? codecFormat(variant, 'video');
        return { ...(this.#pictured.length === 1 && seen), ...format, sampleMimeType };
      });
      add('video', 0, formats, this.#pictured);
    }

    const isMuxed = hasVideo && !this.#soundOnly.length;
    const loaded = this.probedFormats && !hasVideo ? this.#pictured : this.#forSound;
    const fields = this.#ownRendition && renditionFields(this.#ownRendition);
    const unseen = loaded.length ? [{ ordinal: 0, format: undefined }] : [];
    for (const { ordinal, format: seen } of found ? foundOf('audio') : unseen) {
      const formats = loaded.map(({ format, variant }) => ({
        ...(isMuxed ? codecFormat(variant, 'audio') : format),
        ...seen,
        ...(ordinal === 0 && fields),
        ...(!isMuxed && loaded.length > 1 && { id: format.id, bitrate: format.bitrate }),
      }));
      add('audio', ordinal, formats, loaded);
    }

    const declared = stream.captionFormats?.map((format, ordinal) => ({ format, ordinal }));
    for (const { format, ordinal } of hasVideo ? (declared ?? foundOf('text')) : []) add('text', ordinal, [format]);
    // Beside a rendition of sound, selecting this would load pictures that nobody sees.
    if (loaded.length) add('metadata', 0, [foundOf('metadata').at(0)?.format ?? codecFormat(undefined, 'metadata')]);
    return [...groups, ...this.#renditionGroups];
  }

  get #showsPictures(): boolean {
    return this.#pictured.some(({ variant }) => hasPictures(variant));
  }

  /** What describes the sound in the variants' segments. */
  get #ownRendition(): Rendition | undefined {
    return this.#playlist.renditions.find(({ type, uri }) => type === 'AUDIO' && !uri);
  }

  #ownsSound({ audioGroupId }: Variant): boolean {
    const sounds = this.#playlist.renditions.filter(({ type }) => type === 'AUDIO');
    const group = sounds.filter(({ groupId }) => groupId === audioGroupId);
    if (audioGroupId === undefined || !sounds.length) return true;
    return group.some(({ uri }) => !uri);
  }
}

function formatsOf(playlists: readonly HlsPlaylist[]): Format[] {
  return playlists.map(({ format }) => format);
}

/** A variant is listed again for each group of sound, and with another URI for each redundant copy. */
function variantPlaylists(variants: readonly Variant[]): VariantPlaylist[] {
  const distinct = groupBy(variants, ({ uri }) => uri).map(([first]) => first);
  return groupBy(distinct, ({ peakBitrate, codecs, width, height }) => [peakBitrate, codecs, width, height].join())
    .map((copies, index) => ({
      variant: copies[0],
      format: variantFormat(copies[0], String(index)),
      references: copies.map(({ uri }) => uri),
    }))
    .sort((a, b) => (a.format.bitrate ?? 0) - (b.format.bitrate ?? 0));
}

/** The first, with the others to fall back on, as they hold the same sound. */
function cheapestOf(playlists: readonly VariantPlaylist[]): readonly VariantPlaylist[] {
  if (playlists.length < 2) return playlists;
  const [{ variant, format }] = playlists;
  return [{ variant, format: { ...format }, references: playlists.flatMap(({ references }) => references) }];
}

/** Renditions of one name are one content. Those that serve variants of one bit rate are copies of each other. */
function renditionGroups({ variants, renditions }: MultivariantPlaylist, type: 'audio' | 'text'): HlsGroup[] {
  const isText = type === 'text';
  const usersOf = ({ groupId }: Rendition): Variant[] => variants.filter((variant) => variant.audioGroupId === groupId);
  const described = renditions
    .filter((rendition) => rendition.type === (isText ? 'SUBTITLES' : 'AUDIO') && rendition.uri)
    .map((rendition) => {
      const users = isText ? variants : usersOf(rendition);
      const user = users.find((variant) => codecOf(variant, type));
      const bitrate = variants.find(({ uri }) => uri === rendition.uri)?.peakBitrate;
      const codec = codecFormat(isText && codecOf(user, type)?.codec === 'wvtt' ? undefined : user, type);
      const format: Format = { ...codec, ...renditionFields(rendition), ...(bitrate && { bitrate }) };
      return { rendition, format, topBitrate: Math.max(0, ...users.map(({ peakBitrate = 0 }) => peakBitrate)) };
    })
    .sort((a, b) => Number(b.rendition.isDefault) - Number(a.rendition.isDefault) || b.topBitrate - a.topBitrate);
  const contents = groupBy(described, ({ rendition: { name, language, isForced } }) =>
    [name, language, isForced].join(),
  );
  return contents.map((members, index) => {
    const copies = groupBy(members, ({ format, topBitrate }) =>
      [format.codecs, format.channelCount, topBitrate].join(),
    );
    const playlists = copies.map((same) => ({
      format: same[0].format,
      references: [...new Set(same.flatMap(({ rendition }) => rendition.uri ?? []))],
    }));
    return { group: { id: `${type}:${index}`, type, formats: formatsOf(playlists) }, stream: { playlists, isText } };
  });
}

function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups.values()];
}
