import { malformedContainer } from '../../model/errors.js';
import { US_PER_SECOND } from '../../model/time.js';
import { parseH264PpsIds, parseH264Sps } from '../codecs/h264-parameter-sets.js';
import { withStartCode } from '../codecs/nal-units.js';
import type { ElementaryCodec } from './elementary-track.js';

const NalType = { SPS: 7, PPS: 8 } as const;
const SIZE_FIELD_BYTES = 4;
/** For pictures without a time stamp, in a stream that states no rate. */
const FALLBACK_FRAME_RATE = 25;

export const H264: ElementaryCodec = {
  createReader: ({ exports }, queue) => exports.h264ReaderCreate(queue),

  describe(config) {
    const units = splitUnits(config);
    const [spsUnits, ppsUnits] = [NalType.SPS, NalType.PPS].map((type) =>
      units.filter((unit) => (unit[0] & 0x1f) === type),
    );
    const { spsId } = parseH264PpsIds(ppsUnits[0]);
    const sps = spsUnits.map(parseH264Sps).find(({ id }) => id === spsId);
    if (!sps) throw malformedContainer(`H.264 sequence parameter set ${spsId} is missing`);
    return {
      format: { ...sps.format, initializationData: [...spsUnits, ...ppsUnits].map(withStartCode) },
      frameDurationUs: US_PER_SECOND / (sps.format.frameRate ?? FALLBACK_FRAME_RATE),
    };
  },
};

function splitUnits(config: Uint8Array): Uint8Array[] {
  const view = new DataView(config.buffer, config.byteOffset, config.length);
  const units = [];
  for (let at = 0; at < config.length;) {
    const start = at + SIZE_FIELD_BYTES;
    at = start + view.getUint32(at);
    units.push(config.subarray(start, at));
  }
  return units;
}
