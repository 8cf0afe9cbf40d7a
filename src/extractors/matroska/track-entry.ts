// RFC 9559 section 5.1.4.
import { joinBytes } from '../../model/bytes.js';
import { definedFields } from '../../model/defined-fields.js';
import { unlessRefused } from '../../model/errors.js';
import { type Format, isDense, SelectionFlag, type TrackType } from '../../model/format.js';
import { normalizeLanguage } from '../../model/language.js';
import { MimeType } from '../../model/mime-types.js';
import { describeAudioCodec, describeSound } from './audio-codecs.js';
import type { Codec } from './codec.js';
import type { Element } from './element.js';
import { MAX_STRIPPED_BYTES } from './limits.js';
import { describeTextCodec } from './text-codecs.js';
import { describePictures, describeVideoCodec } from './video-codecs.js';

const Id = {
  TRACK_ENTRY: 0xae,
  NUMBER: 0xd7,
  TYPE: 0x83,
  IS_DEFAULT: 0x88,
  IS_FORCED: 0x55aa,
  DEFAULT_DURATION: 0x23e383,
  NAME: 0x536e,
  LANGUAGE: 0x22b59c,
  LANGUAGE_BCP47: 0x22b59d,
  CODEC_ID: 0x86,
  CODEC_PRIVATE: 0x63a2,
  ENCODINGS: 0x6d80,
  ENCODING: 0x6240,
  ENCODING_SCOPE: 0x5032,
  ENCODING_TYPE: 0x5033,
  COMPRESSION: 0x5034,
  COMPRESSION_ALGORITHM: 0x4254,
  COMPRESSION_SETTINGS: 0x4255,
} as const;

const TYPES = new Map<number | undefined, TrackType>([
  [1, 'video'],
  [2, 'audio'],
  [17, 'text'],
  [33, 'metadata'],
]);
const KINDS = {
  video: { describe: describeVideoCodec, unknownMimeType: MimeType.VIDEO_UNKNOWN },
  audio: { describe: describeAudioCodec, unknownMimeType: MimeType.AUDIO_UNKNOWN },
  text: { describe: describeTextCodec, unknownMimeType: MimeType.TEXT_UNKNOWN },
  metadata: { describe: () => undefined, unknownMimeType: 'application/x-unknown' },
};
const Scope = { FRAMES: 1, CODEC_PRIVATE: 2 } as const;
const HEADER_STRIPPING = 3;
const NO_BYTES: Uint8Array = new Uint8Array(0);

export interface TrackEntry {
  readonly number: number;
  readonly type: TrackType;
  readonly codec: Codec;
  readonly defaultDurationUs: number | undefined;
  /** What header stripping took from the start of each frame. */
  readonly strippedBytes: Uint8Array;
  /** Completes a codec's format with what the entry states. */
  formatOf(codec: Codec): Format;
}

/** Leaves out tracks of other types, and those without a number of their own. */
export function parseTracks(tracks: Element, docType: string): TrackEntry[] {
  const entries = new Map<number, TrackEntry>();
  for (const entry of tracks.all(Id.TRACK_ENTRY)) {
    const [number, type] = [entry.unsigned(Id.NUMBER), TYPES.get(entry.unsigned(Id.TYPE))];
    if (!number || !Number.isSafeInteger(number) || !type || entries.has(number)) continue;
    const family = isDense(type) ? type : 'application';
    const containerMimeType = `${family}/${docType === 'webm' ? 'webm' : 'x-matroska'}`;
    entries.set(number, parseEntry(entry, { number, type, containerMimeType }));
  }
  return [...entries.values()];
}

function parseEntry(entry: Element, known: { number: number; type: TrackType; containerMimeType: string }): TrackEntry {
  const { number, type, containerMimeType } = known;
  const strippedBytes = strippedBytesOf(entry, Scope.FRAMES);
  const codec = (strippedBytes && parseCodec(entry, type)) ?? {
    format: { sampleMimeType: KINDS[type].unknownMimeType },
  };
  const defaultDurationUs = (entry.unsigned(Id.DEFAULT_DURATION) ?? 0) / 1000 || undefined;
  const label = entry.text(Id.NAME);
  const fields = definedFields({
    id: String(number),
    containerMimeType,
    label,
    language: normalizeLanguage(entry.text(Id.LANGUAGE_BCP47) ?? entry.text(Id.LANGUAGE) ?? 'eng'),
    selectionFlags:
      (entry.unsigned(Id.IS_DEFAULT) === 0 ? 0 : SelectionFlag.DEFAULT) |
      (entry.unsigned(Id.IS_FORCED) ? SelectionFlag.FORCED : 0),
    frameRate: type === 'video' && defaultDurationUs ? 1e6 / defaultDurationUs : undefined,
  });
  const formatOf = ({ format }: Codec): Format => ({
    ...format,
    ...fields,
    ...(type === 'video' && describePictures(entry, format, label)),
    ...(type === 'audio' && describeSound(entry, format)),
  });
  return { number, type, codec, defaultDurationUs, strippedBytes: strippedBytes ?? NO_BYTES, formatOf };
}

function parseCodec(entry: Element, type: TrackType): Codec | undefined {
  const stripped = strippedBytesOf(entry, Scope.CODEC_PRIVATE);
  if (!stripped) return undefined;
  const codecPrivate = joinBytes([stripped, entry.bytes(Id.CODEC_PRIVATE) ?? NO_BYTES]);
  return unlessRefused(() => KINDS[type].describe({ codecId: entry.text(Id.CODEC_ID) ?? '', codecPrivate, entry }));
}

/** `undefined` if what is in `scope` is encrypted, or compressed in any way but header stripping. */
function strippedBytesOf(entry: Element, scope: number): Uint8Array | undefined {
  const all = entry.find(Id.ENCODINGS)?.all(Id.ENCODING) ?? [];
  const encodings = all.filter((encoding) => (encoding.unsigned(Id.ENCODING_SCOPE) ?? Scope.FRAMES) & scope);
  if (!encodings.length) return NO_BYTES;
  const compression = encodings[0].unsigned(Id.ENCODING_TYPE) ? undefined : encodings[0].find(Id.COMPRESSION);
  if (encodings.length > 1 || compression?.unsigned(Id.COMPRESSION_ALGORITHM) !== HEADER_STRIPPING) return undefined;
  const bytes = compression.bytes(Id.COMPRESSION_SETTINGS) ?? NO_BYTES;
  return bytes.length <= MAX_STRIPPED_BYTES ? bytes : undefined;
}
