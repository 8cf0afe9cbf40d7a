import { malformedContainer } from '../../model/errors.js';
import { parseH264PpsIds, parseH264Sps } from '../codecs/h264-parameter-sets.js';
import { splitNalUnits, withStartCode } from '../codecs/nal-units.js';
import type { ElementaryCodec } from './elementary-track.js';
import { describeVideo } from './video-description.js';

const NalType = { SPS: 7, PPS: 8 } as const;

export const H264: ElementaryCodec = {
  createReader: ({ exports }, queue) => exports.h264ReaderCreate(queue),

  describe(config) {
    const units = splitNalUnits(config);
    const [spsUnits, ppsUnits] = [NalType.SPS, NalType.PPS].map((type) =>
      units.filter((unit) => (unit[0] & 0x1f) === type),
    );
    if (!ppsUnits.length) throw malformedContainer('the H.264 picture parameter set is missing');
    const { spsId } = parseH264PpsIds(ppsUnits[0]);
    const sps = spsUnits.map(parseH264Sps).find(({ id }) => id === spsId);
    if (!sps) throw malformedContainer(`H.264 sequence parameter set ${spsId} is missing`);
    return describeVideo({ ...sps.format, initializationData: [...spsUnits, ...ppsUnits].map(withStartCode) });
  },
};
