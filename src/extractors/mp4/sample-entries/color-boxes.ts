// colr, mdcv and clli, ISO/IEC 14496-12 clauses 12.1.5 to 12.1.7.
import type { ColorInfo } from '../../../model/color-info.js';
import { toColorInfo } from '../../codecs/color-description.js';
import { type Box, unlessMalformed } from '../box.js';

const LUMINANCE_UNITS_PER_NIT = 10_000;

/** What the boxes of a sample entry say. A malformed one says nothing. */
export function parseColorBoxes(boxes: Box): ColorInfo {
  const hdrStaticInfo = unlessMalformed(() => parseStaticInfo(boxes.find('mdcv'), boxes.find('clli')));
  const described = boxes.findAll('colr').map((colr) => unlessMalformed(() => parseDescription(colr)));
  return { ...described.find(Boolean), ...(hdrStaticInfo && { hdrStaticInfo }) };
}

/** QuickTime's nclc has no range, and other kinds hold an ICC profile. */
function parseDescription(colr: Box): ColorInfo | undefined {
  const fields = colr.fields();
  if (!['nclx', 'nclc'].includes(fields.fourLetters())) return undefined;
  return toColorInfo({
    primaries: fields.unsigned(2),
    transfer: fields.unsigned(2),
    matrix: fields.unsigned(2),
    isFullRange: fields.leftBytes ? fields.unsigned(1) >= 0x80 : undefined,
  });
}

/** A zero, and then twelve little-endian numbers. */
function parseStaticInfo(mdcv: Box | undefined, clli: Box | undefined): Uint8Array | undefined {
  if (!mdcv && !clli) return undefined;
  const [display, light] = [mdcv?.fields(), clli?.fields()];
  const [green, blue, red, white] = Array.from({ length: 4 }, () => [display?.unsigned(2), display?.unsigned(2)]);
  const luminances = [(display?.unsigned(4) ?? 0) / LUMINANCE_UNITS_PER_NIT, display?.unsigned(4)];
  const values = [...red, ...green, ...blue, ...white, ...luminances, light?.unsigned(2), light?.unsigned(2)];
  return Uint8Array.of(0, ...values.flatMap((value = 0) => [value & 0xff, value >> 8]));
}
