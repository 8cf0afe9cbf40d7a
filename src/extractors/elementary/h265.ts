import { joinBytes } from '../../model/bytes.js';
import { malformedContainer } from '../../model/errors.js';
import { parseH265Sps } from '../codecs/h265-parameter-sets.js';
import { splitNalUnits, withStartCode } from '../codecs/nal-units.js';
import type { ElementaryCodec } from './elementary-track.js';
import { describeVideo } from './video-description.js';

const SPS = 33;

export const H265: ElementaryCodec = {
  createReader: ({ exports }, queue) => exports.h265ReaderCreate(queue),

  describe(config) {
    const units = splitNalUnits(config);
    const sps = units.find((unit) => unit[0] >> 1 === SPS);
    if (!sps) throw malformedContainer('the H.265 sequence parameter set is missing');
    const parameterSets = joinBytes(units.map(withStartCode));
    return describeVideo({ ...parseH265Sps(sps).format, initializationData: [parameterSets] });
  },
};
