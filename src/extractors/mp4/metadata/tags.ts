// iTunes' item lists, and QuickTime's user data and metadata keys.
import { type Artwork, FRONT_COVER, type MediaMetadata, type MetadataEntry } from '../../../model/media-metadata.js';
import { ID3V1_GENRES } from '../../metadata/id3v1-genres.js';
import { metadataFromTags } from '../../metadata/tag-fields.js';
import {
  byteOrderMarkOf,
  decodeUtf16,
  decodeUtf8,
  decodeUtf8OrLatin1,
  untilZero,
} from '../../metadata/text-encodings.js';
import { type Box, unlessMalformed } from '../box.js';
import { unsignedAt } from '../box-header.js';
import { metaContent } from './meta-box.js';

/** QuickTime's well-known types. */
const DataType = { UTF_8: 1, UTF_16: 2, SIGNED: 21, UNSIGNED: 22, FLOAT_32: 23 } as const;
const IMAGE_TYPES: Readonly<Record<number, string>> = {
  12: 'image/gif',
  13: 'image/jpeg',
  14: 'image/png',
  27: 'image/bmp',
};
const FREE_FORM = '----';
const QUICKTIME_PREFIX = 'com.apple.quicktime.';

const VORBIS_NAMES = new Map(
  Object.entries({
    '©nam': 'TITLE',
    '©ART': 'ARTIST',
    '©alb': 'ALBUM',
    aART: 'ALBUMARTIST',
    '©wrt': 'COMPOSER',
    '©com': 'COMPOSER',
    '©gen': 'GENRE',
    gnre: 'GENRE',
    desc: 'DESCRIPTION',
    '©des': 'DESCRIPTION',
    '©cmt': 'COMMENT',
    '©day': 'DATE',
    creationdate: 'DATE',
    trkn: 'TRACKNUMBER',
    disk: 'DISCNUMBER',
  }),
);

/** A malformed item costs only itself. */
export function parseTags(moov: Box): MediaMetadata {
  const udta = moov.find('udta');
  const metas = [...(udta?.findAll('meta') ?? []), ...moov.findAll('meta')];
  const entries = [
    ...metas.flatMap((meta) => unlessMalformed(() => parseItemList(metaContent(meta))) ?? []),
    ...(udta?.children.flatMap((box) => unlessMalformed(() => parseUserText(box)) ?? []) ?? []),
  ];
  const artwork = entries.map(toArtwork).find(Boolean);
  return { ...metadataFromTags(entries, vorbisNameOf), ...(artwork && { artwork }) };
}

function vorbisNameOf({ key, description }: MetadataEntry): string | undefined {
  if (key === FREE_FORM) return description;
  const name = key.replace(QUICKTIME_PREFIX, '');
  return VORBIS_NAMES.get(name) ?? name;
}

function toArtwork({ data, mimeType }: MetadataEntry): Artwork | undefined {
  return data && mimeType ? { data, mimeType, pictureType: FRONT_COVER } : undefined;
}

/** With a keys box, an item's type is the number of its key. */
function parseItemList(meta: Box): MetadataEntry[] {
  const keys = meta.find('keys')?.versionedFields().skip(4).rest().children;
  return (meta.find('ilst')?.children ?? []).flatMap((item) => {
    const number = [...item.type].reduce((sum, letter) => 256 * sum + letter.charCodeAt(0), 0);
    const named = keys?.[number - 1];
    return unlessMalformed(() => parseItem(item, named ? decodeUtf8(named.body) : item.type)) ?? [];
  });
}

function parseItem(item: Box, key: string): MetadataEntry[] {
  const name = item.find('name')?.versionedFields().rest().body;
  const base = { scheme: 'mp4', key, ...(name && { description: decodeUtf8(name) }) } as const;
  const values: string[] = [];
  const binaries: MetadataEntry[] = [];
  for (const box of item.findAll('data')) {
    const fields = box.versionedFields();
    const { body } = fields.skip(4).rest(); // after the locale
    const text = toText(key, fields.flags, body);
    const mimeType =
      IMAGE_TYPES[fields.flags] ?? (key === 'covr' ? IMAGE_TYPES[body[0] === 0x89 ? 14 : 13] : undefined);
    if (text !== undefined) values.push(text);
    else binaries.push({ ...base, data: body.slice(), ...(mimeType && { mimeType }) });
  }
  return values.length ? [{ ...base, values }, ...binaries] : binaries;
}

function toText(key: string, type: number, body: Uint8Array): string | undefined {
  if (type === DataType.UTF_8) return decodeUtf8OrLatin1(untilZero(body));
  if (type === DataType.UTF_16) return decodeUtf16(body);
  if (key === 'gnre') return ID3V1_GENRES[unsignedAt(body, 0, 2) - 1];
  if ((key === 'trkn' || key === 'disk') && body.length >= 6) {
    const [number, total] = [unsignedAt(body, 2, 2), unsignedAt(body, 4, 2)];
    return total ? `${number}/${total}` : `${number}`;
  }
  if (type === DataType.FLOAT_32 && body.length === 4)
    return `${new DataView(body.buffer, body.byteOffset).getFloat32(0)}`;
  if ((type !== DataType.SIGNED && type !== DataType.UNSIGNED) || body.length < 1 || body.length > 8) return undefined;
  const value = body.reduce((sum, byte) => 256n * sum + BigInt(byte), 0n);
  return `${type === DataType.SIGNED ? BigInt.asIntN(8 * body.length, value) : value}`;
}

/** A size, a language and the text. Some muxers put an item of iTunes' kind here. */
function parseUserText(box: Box): MetadataEntry[] {
  if (!box.type.startsWith('©')) return [];
  if (box.find('data')) return parseItem(box, box.type);
  const fields = box.fields();
  const sizeBytes = fields.unsigned(2);
  return [{ scheme: 'mp4', key: box.type, values: [decodeQuickTimeText(fields.skip(2).bytes(sizeBytes))] }];
}

export function decodeQuickTimeText(bytes: Uint8Array): string {
  return byteOrderMarkOf(bytes) ? decodeUtf16(bytes) : decodeUtf8OrLatin1(untilZero(bytes));
}
