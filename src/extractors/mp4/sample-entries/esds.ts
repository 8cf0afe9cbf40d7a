// ES_Descriptor, ISO/IEC 14496-1 clause 7.2.6.
import { malformedContainer } from '../../../model/errors.js';
import { MimeType } from '../../../model/mime-types.js';
import { framesToUs } from '../../../model/time.js';
import { parseAacConfig } from '../../codecs/aac-config.js';
import { parseVorbisHeaders, splitVorbisHeaders } from '../../codecs/vorbis-headers.js';
import type { FieldReader } from '../box.js';
import { toHex } from '../box-header.js';
import type { SampleDescription, SampleEntry } from './sample-description.js';

const Tag = { ELEMENTARY_STREAM: 3, DECODER_CONFIG: 4, DECODER_SPECIFIC: 5 } as const;
const StreamFlag = { DEPENDS_ON_STREAM: 0x80, URL: 0x40, CLOCK_STREAM: 0x20 } as const;
const MAX_SIZE_FIELD_BYTES = 4;
/** Main, LC, SSR and LTP. Later object types have frames that depend on others, or other lengths. */
const LAST_PLAIN_AAC_TYPE = 4;

/** By objectTypeIndication, as the MP4 Registration Authority lists them. */
const MIME_TYPES: readonly (readonly [string, ...number[]])[] = [
  [MimeType.VIDEO_MP4V, 0x20],
  [MimeType.VIDEO_MPEG2, 0x60, 0x61, 0x62, 0x63, 0x64, 0x65],
  [MimeType.AUDIO_AAC, 0x40, 0x66, 0x67, 0x68],
  [MimeType.AUDIO_MPEG, 0x69, 0x6b],
  [MimeType.AUDIO_AC3, 0xa5],
  [MimeType.AUDIO_E_AC3, 0xa6],
  [MimeType.AUDIO_DTS, 0xa9],
  [MimeType.AUDIO_DTS_HD, 0xaa, 0xab],
  [MimeType.AUDIO_DTS_EXPRESS, 0xac],
  [MimeType.AUDIO_OPUS, 0xad],
  [MimeType.AUDIO_VORBIS, 0xdd],
];

export function describeByEsds({ type, boxes }: SampleEntry, unknownMimeType: string): SampleDescription {
  const fields = boxes.require('esds').versionedFields();
  skipToDecoderConfig(fields);
  const objectType = fields.unsigned(1);
  const bitrate = fields.skip(8).unsigned(4); // after the stream type, buffer size and peak rate
  const config = fields.leftBytes > 1 && fields.unsigned(1) === Tag.DECODER_SPECIFIC ? readContent(fields) : undefined;
  const format = {
    sampleMimeType: MIME_TYPES.find((row) => row.includes(objectType))?.[0] ?? unknownMimeType,
    codecs: `${type}.${toHex([objectType])}`,
    ...(bitrate && { bitrate }),
    ...(config && { initializationData: [config.slice()] }),
  };
  if (!config) return { format };
  if (format.sampleMimeType === MimeType.VIDEO_MP4V)
    return { format: { ...format, codecs: format.codecs + visualProfileOf(config) } };
  if (format.sampleMimeType === MimeType.AUDIO_VORBIS) {
    const { identification, setup } = splitVorbisHeaders(config);
    return { format: { ...format, ...parseVorbisHeaders(identification, setup).format } };
  }
  if (format.sampleMimeType !== MimeType.AUDIO_AAC) return { format };
  const aac = parseAacConfig(config);
  return {
    format: { ...format, ...aac.format },
    ...(aac.objectType <= LAST_PLAIN_AAC_TYPE && {
      areAllKeyFrames: true,
      decodedSampleUs: framesToUs(aac.frameLength, aac.coreSampleRate),
    }),
  };
}

/** RFC 6381 clause 3.3: the byte after the start code of the visual object sequence, in decimal. */
function visualProfileOf(config: Uint8Array): string {
  return config.length > 4 && toHex(config.subarray(0, 4)) === '000001B0' ? `.${config[4]}` : '';
}

function skipToDecoderConfig(fields: FieldReader): void {
  enter(fields, Tag.ELEMENTARY_STREAM);
  const flags = fields.skip(2).unsigned(1);
  if (flags & StreamFlag.DEPENDS_ON_STREAM) fields.skip(2);
  if (flags & StreamFlag.URL) fields.skip(fields.unsigned(1));
  if (flags & StreamFlag.CLOCK_STREAM) fields.skip(2);
  enter(fields, Tag.DECODER_CONFIG);
}

function enter(fields: FieldReader, tag: number): void {
  if (fields.unsigned(1) !== tag) throw malformedContainer(`the esds box lacks descriptor ${tag}`);
  readSize(fields);
}

function readContent(fields: FieldReader): Uint8Array {
  const sizeBytes = readSize(fields);
  return fields.bytes(Math.min(sizeBytes, fields.leftBytes));
}

/** Seven bits a byte, for as long as the top bit is set. */
function readSize(fields: FieldReader): number {
  let sizeBytes = 0;
  for (let count = 0, byte = 0x80; byte & 0x80 && count < MAX_SIZE_FIELD_BYTES; count++) {
    byte = fields.unsigned(1);
    sizeBytes = (sizeBytes << 7) | (byte & 0x7f);
  }
  return sizeBytes;
}
