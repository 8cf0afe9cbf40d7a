import { definedFields } from '../../model/defined-fields.js';
import type { MediaMetadata, MetadataEntry } from '../../model/media-metadata.js';
import { decodeUtf8OrLatin1, untilZero } from './text-encodings.js';

/** Nothing is escaped, so a value ends only at a quote that the next field or the end of the block follows. */
const FIELD = /(\w+)=(['"])(.*?)(?:\2;(?=\s*\w+=)|\2?;?\s*$)/gs;

/** What a radio server says of its station. The result is empty for any other server. */
export function parseIcyHeaders(headers: Readonly<Record<string, string>>): MediaMetadata {
  const entries = Object.entries(headers)
    .filter(([name]) => name.startsWith('icy-'))
    .map(([key, value]) => entryOf(key, decodeHeader(value)));
  if (!entries.length) return {};
  const [station, genre, description] = ['icy-name', 'icy-genre', 'icy-description'].map((key) =>
    valueOf(entries, key),
  );
  return definedFields({ station, genre, description, entries });
}

/** A block such as `StreamTitle='Artist - Title';`. `undefined` if it does not speak of the title. */
export function parseIcyBlock(block: Uint8Array): MediaMetadata | undefined {
  const fields = decodeUtf8OrLatin1(untilZero(block)).matchAll(FIELD);
  const entries = [...fields].map(([, key, , value]) => entryOf(key, value));
  if (!entries.some(({ key }) => key.toLowerCase() === 'streamtitle')) return undefined;
  return definedFields({ title: valueOf(entries, 'streamtitle'), entries });
}

/** `fetch` gives one character for each byte, whatever the encoding. */
function decodeHeader(value: string): string {
  if (/[\u0100-\uffff]/.test(value)) return value;
  return decodeUtf8OrLatin1(Uint8Array.from(value, (letter) => letter.charCodeAt(0)));
}

function entryOf(key: string, value: string): MetadataEntry {
  return { scheme: 'icy', key, values: [value] };
}

function valueOf(entries: readonly MetadataEntry[], lowerCaseKey: string): string | undefined {
  return entries.find(({ key }) => key.toLowerCase() === lowerCaseKey)?.values?.[0].trim() || undefined;
}
