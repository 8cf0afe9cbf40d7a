// What the attributes of a multivariant playlist say of a track.
import { type Codec, parseCodecs } from '../../model/codec-strings.js';
import { definedFields } from '../../model/defined-fields.js';
import { type Format, RoleFlag, SelectionFlag, type TrackType } from '../../model/format.js';
import { normalizeLanguage } from '../../model/language.js';
import { MimeType } from '../../model/mime-types.js';
import type { Rendition, Variant } from './playlist/multivariant-playlist.js';

/** What HLS carries where it does not say. The samples bring their own format. */
const USUAL_MIME_TYPES: Readonly<Record<TrackType, string>> = {
  audio: MimeType.AUDIO_AAC,
  video: MimeType.VIDEO_H264,
  text: MimeType.TEXT_VTT,
  metadata: MimeType.APPLICATION_ID3,
};

const ROLES = new Map<string, number>([
  ['public.accessibility.describes-video', RoleFlag.DESCRIBES_VIDEO],
  ['public.accessibility.transcribes-spoken-dialog', RoleFlag.TRANSCRIBES_DIALOG],
  ['public.accessibility.describes-music-and-sound', RoleFlag.DESCRIBES_MUSIC_AND_SOUND],
  ['public.easy-to-read', RoleFlag.EASY_TO_READ],
]);

export function codecOf(variant: Variant | undefined, type: TrackType): Codec | undefined {
  return parseCodecs(variant?.codecs).find((codec) => codec.type === type);
}

export function hasPictures(variant: Variant): boolean {
  return variant.height !== undefined || codecOf(variant, 'video') !== undefined;
}

export function isSoundOnly(variant: Variant): boolean {
  return !hasPictures(variant) && codecOf(variant, 'audio') !== undefined;
}

export function codecFormat(variant: Variant | undefined, type: TrackType): Format {
  const codec = codecOf(variant, type);
  return definedFields({ sampleMimeType: codec?.sampleMimeType ?? USUAL_MIME_TYPES[type], codecs: codec?.codec });
}

export function variantFormat(variant: Variant, id: string): Format {
  const { peakBitrate, averageBitrate, width, height, frameRate } = variant;
  const codec = codecFormat(variant, hasPictures(variant) ? 'video' : 'audio');
  const bitrate = peakBitrate ?? averageBitrate;
  return definedFields({ id, ...codec, bitrate, peakBitrate, averageBitrate, width, height, frameRate });
}

export function renditionFields(rendition: Rendition): Partial<Format> {
  const { groupId, name, isDefault, isForced, isAutoselect, characteristics, channelCount, sampleRate } = rendition;
  return definedFields({
    id: `${groupId}:${name ?? ''}`,
    label: name,
    language: normalizeLanguage(rendition.language?.replaceAll('_', '-')),
    selectionFlags:
      (isDefault ? SelectionFlag.DEFAULT : 0) |
      (isForced ? SelectionFlag.FORCED : 0) |
      (isAutoselect ? SelectionFlag.AUTOSELECT : 0),
    roleFlags: characteristics.reduce((flags, role) => flags | (ROLES.get(role) ?? 0), 0) || undefined,
    channelCount,
    sampleRate,
  });
}

/** One for each channel or service. `undefined` leaves it to the segments. */
export function captionFormatsOf(variants: readonly Variant[], renditions: readonly Rendition[]): Format[] | undefined {
  const formats = new Map<string, Format>();
  for (const rendition of renditions) {
    const [name, kind, channel] = /^(CC|SERVICE)([1-9]\d?)$/.exec(rendition.instreamId ?? '') ?? [];
    if (rendition.type !== 'CLOSED-CAPTIONS' || !name || formats.has(name)) continue;
    const sampleMimeType = kind === 'CC' ? MimeType.APPLICATION_CEA608 : MimeType.APPLICATION_CEA708;
    formats.set(name, { ...renditionFields(rendition), sampleMimeType, accessibilityChannel: Number(channel) });
  }
  const hasNone = variants.every(({ captionGroupId }) => captionGroupId?.toUpperCase() === 'NONE');
  return formats.size || hasNone ? [...formats.values()] : undefined;
}
