import { id3v2SizeAt } from '../../extractors/metadata/id3v2-size.js';
import { parseId3v2 } from '../../extractors/metadata/id3v2.js';
import { decodeUtf8 } from '../../extractors/metadata/text-encodings.js';
import { malformedContainer } from '../../model/errors.js';
import { MimeType } from '../../model/mime-types.js';
import type { Sample } from '../../model/sample.js';
import type { EventMessage, TimedMetadataEntry } from '../../model/timed-metadata.js';
import { parseSpliceInfo } from './splice-info.js';

const ID3_SCHEMES = ['https://aomedia.org/emsg/ID3', 'https://developer.apple.com/streaming/emsg-id3'];
const SCTE35_SCHEMES = ['urn:scte:scte35:2013:bin', 'urn:scte:scte35:2014:bin'];
const NUMBERS_BYTES = 16;

/** The entries hold copies. A message that wraps ID3 or SCTE-35 is followed by what it wraps. Throws if malformed. */
export function parseMetadata({ timeUs, format, data: borrowed }: Sample): TimedMetadataEntry[] {
  const data = new Uint8Array(borrowed);
  if (format.sampleMimeType === MimeType.APPLICATION_ID3) return id3Entries(data);
  if (format.sampleMimeType === MimeType.APPLICATION_SCTE35)
    return [parseSpliceInfo(data, { timeUs, offsetUs: format.subsampleOffsetUs })];
  const message = parseEventMessage(data);
  return [message, ...wrappedIn(message, timeUs)];
}

/** A sample may hold several tags. */
function id3Entries(data: Uint8Array): TimedMetadataEntry[] {
  const tags: Uint8Array[] = [];
  for (let at = 0, sizeBytes; (sizeBytes = id3v2SizeAt(data, at)); at += sizeBytes)
    tags.push(data.subarray(at, at + sizeBytes));
  if (!tags.length) throw malformedContainer('timed metadata is no ID3 tag');
  return tags.flatMap((tag) => parseId3v2(tag).entries ?? []);
}

/** The scheme and the value with their zeros, 8 bytes each of milliseconds and id, and the data. */
function parseEventMessage(data: Uint8Array): EventMessage {
  const schemeEnd = data.indexOf(0);
  const valueEnd = data.indexOf(0, schemeEnd + 1);
  const dataStart = valueEnd + 1 + NUMBERS_BYTES;
  if (valueEnd < 0 || dataStart > data.length) throw malformedContainer('an event message is cut short');
  const numbers = new DataView(data.buffer, data.byteOffset + valueEnd + 1);
  const [durationMs, id] = [0, 8].map((at) => numbers.getInt32(at) * 2 ** 32 + numbers.getUint32(at + 4));
  return {
    scheme: 'emsg',
    schemeIdUri: decodeUtf8(data.subarray(0, schemeEnd)),
    value: decodeUtf8(data.subarray(schemeEnd + 1, valueEnd)),
    id,
    ...(durationMs >= 0 && { durationMs }),
    messageData: data.subarray(dataStart),
  };
}

function wrappedIn({ schemeIdUri, messageData }: EventMessage, timeUs: number): TimedMetadataEntry[] {
  try {
    if (ID3_SCHEMES.includes(schemeIdUri)) return id3Entries(messageData);
    return SCTE35_SCHEMES.includes(schemeIdUri) ? [parseSpliceInfo(messageData, { timeUs })] : [];
  } catch {
    return []; // The message itself is good, and has the bytes.
  }
}
