// VisualSampleEntry, ISO/IEC 14496-12 clause 12.1.3.
import { MimeType } from '../../../model/mime-types.js';
import { type Box, unlessMalformed } from '../box.js';
import { describeByEsds } from './esds.js';
import { describeH264, describeH265 } from './nal-configurations.js';
import { applyRule, type EntryRule, type SampleDescription, type SampleEntry } from './sample-description.js';

const RULES = new Map<string, EntryRule<SampleEntry>>([
  ['avc1', describeH264],
  ['avc3', describeH264],
  ['hvc1', describeH265],
  ['hev1', describeH265],
  ['mp4v', (entry) => describeByEsds(entry, MimeType.VIDEO_UNKNOWN)],
  ['av01', MimeType.VIDEO_AV1],
  ['vp08', MimeType.VIDEO_VP8],
  ['vp09', MimeType.VIDEO_VP9],
  ['dvav', describeH264],
  ['dva1', describeH264],
  ['dvhe', describeH265],
  ['dvh1', describeH265],
]);

/** Any of these makes an entry Dolby Vision, whatever codec its base layer has. */
const DOLBY_VISION_BOXES = ['dvcC', 'dvvC', 'dvwC'];

export function parseVideoEntry(box: Box): SampleDescription {
  const fields = box.fields().skip(24);
  const size = { width: fields.unsigned(2), height: fields.unsigned(2) };
  const boxes = fields.skip(50).rest();
  const description = applyRule(RULES.get(box.type) ?? MimeType.VIDEO_UNKNOWN, { type: box.type, boxes });
  const pixelWidthHeightRatio = unlessMalformed(() => parsePixelAspect(boxes.find('pasp')));
  const bitrate = unlessMalformed(() => boxes.find('btrt')?.fields().skip(8).unsigned(4));
  const format = {
    ...description.format,
    ...(size.width > 0 && size.height > 0 && size),
    ...(pixelWidthHeightRatio && { pixelWidthHeightRatio }),
    ...(DOLBY_VISION_BOXES.some((type) => boxes.find(type)) && { sampleMimeType: MimeType.VIDEO_DOLBY_VISION }),
    ...(bitrate && { bitrate }),
  };
  return { ...description, format };
}

function parsePixelAspect(pasp: Box | undefined): number | undefined {
  const fields = pasp?.fields();
  const ratio = fields && fields.unsigned(4) / fields.unsigned(4);
  return Number.isFinite(ratio) ? ratio : undefined;
}
