// The video object layer, ISO/IEC 14496-2 clause 6.2.3.
import { malformedContainer } from '../../model/errors.js';
import { MimeType } from '../../model/mime-types.js';
import { BitReader } from '../codecs/bit-reader.js';
import { splitAtStartCodes } from '../codecs/nal-units.js';
import { checkPictureSize, type DisplayFields, type PictureSize } from '../codecs/video-usability.js';
import type { ElementaryCodec } from './elementary-track.js';
import { describeVideo } from './video-description.js';

const SEQUENCE = 0xb0;
/** The top half of the start codes of layers. */
const LAYER = 0x2;
const EXPLICIT_ASPECT = 15;
/** Table 6-12. Zero is forbidden. */
const PIXEL_ASPECTS = [0, 1, 12 / 11, 10 / 11, 16 / 11, 40 / 33];
const BUFFER_PARAMETER_BITS = 79;
const RECTANGULAR = 0;

export const MPEG4_VISUAL: ElementaryCodec = {
  createReader: ({ exports }, queue) => exports.mpeg4VisualReaderCreate(queue),

  describe(config) {
    const units = splitAtStartCodes(config);
    const layer = units.find((unit) => unit[0] >> 4 === LAYER);
    if (!layer) throw malformedContainer('the MPEG-4 video object layer is missing');
    const profileAndLevel = units.find((unit) => unit[0] === SEQUENCE)?.at(1);
    return describeVideo({
      sampleMimeType: MimeType.VIDEO_MP4V,
      codecs: profileAndLevel === undefined ? 'mp4v.20' : `mp4v.20.${profileAndLevel}`,
      ...parseLayer(layer),
      initializationData: [config.slice()],
    });
  },
};

function parseLayer(unit: Uint8Array): DisplayFields & Partial<PictureSize> {
  const bits = new BitReader(unit, 'the MPEG-4 video object layer');
  const fields: DisplayFields = {};
  bits.skip(8 + 1 + 8); // the start code's value, random_accessible_vol, video_object_type_indication
  if (bits.readFlag()) bits.skip(4 + 3); // version and priority
  const aspectCode = bits.read(4);
  const ratio = aspectCode === EXPLICIT_ASPECT ? bits.read(8) / bits.read(8) : PIXEL_ASPECTS[aspectCode];
  if (ratio > 0 && ratio < Infinity) fields.pixelWidthHeightRatio = ratio;
  if (bits.readFlag()) {
    bits.skip(2 + 1); // chroma_format, low_delay
    if (bits.readFlag()) bits.skip(BUFFER_PARAMETER_BITS);
  }
  if (bits.read(2) !== RECTANGULAR) return fields; // Each plane has its own size.
  const readAfterMarker = (countBits: number): number => bits.read(1 + countBits) % 2 ** countBits;
  const ticksPerSecond = readAfterMarker(16);
  const frameTicks = readAfterMarker(1) ? bits.read(Math.max(1, 32 - Math.clz32(ticksPerSecond - 1))) : 0;
  if (ticksPerSecond > 0 && frameTicks > 0) fields.frameRate = ticksPerSecond / frameTicks;
  return { ...fields, ...checkPictureSize({ width: readAfterMarker(13), height: readAfterMarker(13) }) };
}
