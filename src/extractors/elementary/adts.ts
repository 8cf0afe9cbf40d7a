import { framesToUs } from '../../model/time.js';
import { buildAacConfig, parseAacConfig } from '../codecs/aac-config.js';
import { BitReader } from '../codecs/bit-reader.js';
import type { ElementaryCodec } from './elementary-track.js';

/** Encoders of HE-AAC often state another profile than that of their core, so it is not believed. */
const AAC_LC = 2;

export const ADTS: ElementaryCodec = {
  createReader: ({ exports }, queue) => exports.adtsReaderCreate(queue),

  describe(frameStart) {
    const bits = new BitReader(frameStart, 'the ADTS frame');
    bits.skip(12 + 1 + 2); // sync word, version, layer
    const hasCrc = !bits.readFlag();
    bits.skip(2); // profile
    const sampleRateIndex = bits.read(4);
    bits.skip(1); // private_bit
    const channelConfiguration = bits.read(3);
    bits.skip(4 + 13 + 11); // copyright, frame_length, adts_buffer_fullness
    const blockCount = bits.read(2) + 1;
    if (hasCrc) bits.skip(16 * blockCount);

    const header = buildAacConfig(AAC_LC, sampleRateIndex, channelConfiguration);
    const config = parseAacConfig(bits.bitsLeft ? Uint8Array.of(...header, ...copyProgramConfig(bits)) : header);
    return { format: config.format, frameDurationUs: framesToUs(config.frameLength, config.coreSampleRate) };
  },
};

/** The program_config_element (ISO/IEC 14496-3 clause 4.4.1.1) that starts a block, aligned anew, with no comment. */
function copyProgramConfig(bits: BitReader): number[] {
  bits.skip(3); // id_syn_ele
  const startBits = bits.positionBits;
  bits.skip(4 + 2 + 4); // tag, object type, rate
  const [front, side, back, lfe, data, coupling] = [4, 4, 4, 2, 3, 4].map((countBits) => bits.read(countBits));
  for (const mixdownBits of [4, 4, 3]) if (bits.readFlag()) bits.skip(mixdownBits);
  bits.skip(5 * (front + side + back + coupling) + 4 * (lfe + data));
  return [...bits.copySince(startBits), 0];
}
