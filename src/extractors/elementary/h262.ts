// The sequence header and its extension, ITU-T H.262 clauses 6.2.2.1 and 6.2.2.3. MPEG-1 has only the header.
import { MimeType } from '../../model/mime-types.js';
import { BitReader } from '../codecs/bit-reader.js';
import { splitAtStartCodes } from '../codecs/nal-units.js';
import { checkPictureSize } from '../codecs/video-usability.js';
import type { ElementaryCodec } from './elementary-track.js';
import { describeVideo } from './video-description.js';

/** Table 6-4. Zero is forbidden. */
const FRAME_RATES = [0, 24000 / 1001, 24, 25, 30000 / 1001, 30, 50, 60000 / 1001, 60];
/** Table 6-3. Code 1 is for square pixels. */
const DISPLAY_ASPECTS = [0, 0, 4 / 3, 16 / 9, 2.21];
/** A pixel's height over its width, ISO/IEC 11172-2 clause 2.4.3.2. */
const MPEG1_PIXEL_SHAPES = [
  0, 1, 0.6735, 0.7031, 0.7615, 0.8055, 0.8437, 0.8935, 0.9157, 0.9815, 1.0255, 1.0695, 1.095, 1.1575, 1.2015,
];
/** The object types of ISO/IEC 14496-1, by profile: high, spatial, SNR, main and simple. */
const OBJECT_TYPES = ['61', '64', '63', '62', '61', '60', '61', '61'];
const OBJECT_TYPE_422 = '65';
const OBJECT_TYPE_MPEG1 = '6A';

export const H262: ElementaryCodec = {
  createReader: ({ exports }, queue) => exports.h262ReaderCreate(queue),

  describe(config) {
    const units = splitAtStartCodes(config);
    const bits = new BitReader(units[0].subarray(1), 'the MPEG video sequence header');
    const [lowWidth, lowHeight, aspectCode, rateCode] = [12, 12, 4, 4].map((countBits) => bits.read(countBits));
    const extension = units.length > 1 ? parseExtension(units[1]) : undefined;
    const { objectType = OBJECT_TYPE_MPEG1, highWidth = 0, highHeight = 0, rateFactor = 1 } = extension ?? {};
    const { width, height } = checkPictureSize({ width: highWidth + lowWidth, height: highHeight + lowHeight });
    const ratio = extension ? (DISPLAY_ASPECTS[aspectCode] * height) / width : 1 / MPEG1_PIXEL_SHAPES[aspectCode];
    const frameRate = FRAME_RATES[rateCode] * rateFactor;
    return describeVideo({
      sampleMimeType: MimeType.VIDEO_MPEG2,
      codecs: `mp4v.${objectType}`,
      width,
      height,
      pixelWidthHeightRatio: ratio > 0 && ratio < Infinity ? ratio : 1,
      ...(frameRate > 0 && { frameRate }),
      initializationData: [config.slice()],
    });
  },
};

function parseExtension(unit: Uint8Array): {
  objectType: string;
  highWidth: number;
  highHeight: number;
  rateFactor: number;
} {
  const bits = new BitReader(unit, 'the MPEG-2 sequence extension');
  bits.skip(8 + 4); // the start code's value and the identifier
  const [isEscaped, profile] = [bits.readFlag(), bits.read(3)];
  bits.skip(4 + 1 + 2); // level, progressive_sequence, chroma_format
  const [highWidth, highHeight] = [bits.read(2) << 12, bits.read(2) << 12];
  bits.skip(12 + 1 + 8 + 1); // bit rate, marker, buffer size, low_delay
  const rateFactor = (bits.read(2) + 1) / (bits.read(5) + 1);
  return { objectType: isEscaped ? OBJECT_TYPE_422 : OBJECT_TYPES[profile], highWidth, highHeight, rateFactor };
}
