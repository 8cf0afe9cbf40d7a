// Decoder configuration records, ISO/IEC 14496-15.
import { MimeType } from '../../../model/mime-types.js';
import { parseH264Sps } from '../../codecs/h264-parameter-sets.js';
import { withStartCode } from '../../codecs/nal-units.js';
import { type FieldReader, unlessMalformed } from '../box.js';
import { type SampleDescription, type SampleEntry, toHex } from './sample-description.js';

/** Clause 5.3.3.1. With avc3 the parameter sets may all be in the samples. */
export function describeH264({ type, boxes }: SampleEntry): SampleDescription {
  const fields = boxes.require('avcC').fields().skip(1);
  const codecs = `${type}.${toHex(fields.bytes(3))}`;
  const nalLengthBytes = (fields.unsigned(1) & 3) + 1;
  const sequenceSets = readUnits(fields, fields.unsigned(1) & 0x1f);
  const pictureSets = readUnits(fields, fields.unsigned(1));
  const format = {
    ...(sequenceSets.length > 0 && unlessMalformed(() => parseH264Sps(sequenceSets[0]).format)),
    sampleMimeType: MimeType.VIDEO_H264,
    codecs,
    initializationData: [...sequenceSets, ...pictureSets].map(withStartCode),
  };
  return { format, nalLengthBytes };
}

/** Clause 8.3.3.1. */
export function describeH265({ boxes }: SampleEntry): SampleDescription {
  const nalLengthBytes = (boxes.require('hvcC').fields().skip(21).unsigned(1) & 3) + 1;
  return { format: { sampleMimeType: MimeType.VIDEO_H265 }, nalLengthBytes };
}

function readUnits(fields: FieldReader, count: number): Uint8Array[] {
  return Array.from({ length: count }, () => fields.bytes(fields.unsigned(2)));
}
