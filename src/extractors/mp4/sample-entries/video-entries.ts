// VisualSampleEntry, ISO/IEC 14496-12 clause 12.1.3.
import { MimeType } from '../../../model/mime-types.js';
import {
  parseAv1Configuration,
  parseAvcConfiguration,
  parseDolbyVisionConfiguration,
  parseHevcConfiguration,
  parseVpConfiguration,
} from '../../codecs/configuration-records.js';
import { type Box, unlessMalformed } from '../box.js';
import { parseColorBoxes } from './color-boxes.js';
import { describeByEsds } from './esds.js';
import { describeEntry, type EntryRule, type SampleDescription, type SampleEntry } from './sample-description.js';

const RULES = new Map<string, EntryRule<SampleEntry>>([
  ['avc1', describeH264],
  ['avc3', describeH264],
  ['hvc1', describeH265],
  ['hev1', describeH265],
  ['mp4v', (entry) => describeByEsds(entry, MimeType.VIDEO_UNKNOWN)],
  ['av01', describeAv1],
  ['dav1', describeAv1],
  ['vp08', describeVp],
  ['vp09', describeVp],
  ['s263', 'video/3gpp'],
  ['h263', 'video/3gpp'],
  ['dvav', describeH264],
  ['dva1', describeH264],
  ['dvhe', describeH265],
  ['dvh1', describeH265],
]);

const DOLBY_VISION_BOXES = ['dvcC', 'dvvC', 'dvwC'];

export function parseVideoEntry(box: Box): SampleDescription {
  const fields = box.fields().skip(24);
  const size = { width: fields.unsigned(2), height: fields.unsigned(2) };
  const boxes = fields.skip(50).rest();
  const description = describeEntry({ type: box.type, boxes }, RULES, MimeType.VIDEO_UNKNOWN);
  const pixelWidthHeightRatio = unlessMalformed(() => parsePixelAspect(boxes.find('pasp')));
  const bitrate = unlessMalformed(() => boxes.find('btrt')?.fields().skip(8).unsigned(4));
  const dolbyVision = boxes.children.find(({ type }) => DOLBY_VISION_BOXES.includes(type));
  const colorInfo = { ...description.format.colorInfo, ...parseColorBoxes(boxes) };
  const format = {
    ...description.format,
    ...(size.width > 0 && size.height > 0 && size),
    ...(pixelWidthHeightRatio && { pixelWidthHeightRatio }),
    ...(dolbyVision && unlessMalformed(() => parseDolbyVisionConfiguration(dolbyVision.body))),
    ...(Object.keys(colorInfo).length > 0 && { colorInfo }),
    ...(bitrate && { bitrate }),
  };
  return { ...description, format };
}

function describeH264({ type, boxes }: SampleEntry): SampleDescription {
  return parseAvcConfiguration(boxes.require('avcC').body, type);
}

function describeH265({ type, boxes }: SampleEntry): SampleDescription {
  return parseHevcConfiguration(boxes.require('hvcC').body, type);
}

function describeAv1({ boxes }: SampleEntry): SampleDescription {
  return { format: parseAv1Configuration(boxes.require('av1C').body) };
}

function describeVp({ type, boxes }: SampleEntry): SampleDescription {
  return { format: parseVpConfiguration(boxes.require('vpcC').body, type) };
}

function parsePixelAspect(pasp: Box | undefined): number | undefined {
  const fields = pasp?.fields();
  const ratio = fields && fields.unsigned(4) / fields.unsigned(4);
  return Number.isFinite(ratio) ? ratio : undefined;
}
