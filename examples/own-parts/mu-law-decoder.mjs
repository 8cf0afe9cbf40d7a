import { FormatSupport } from 'exowasm';
/** @import { AudioDecoder, AudioDecoderFactory, DecodedAudio, Sample } from 'exowasm' */

const BIAS = 132;

/** ITU-T G.711: a byte is the inverse of a sign, three bits of exponent and four of mantissa. */
const LEVELS = Float32Array.from({ length: 256 }, (_, byte) => {
  const code = ~byte;
  const magnitude = ((((code & 15) << 3) + BIAS) << ((code >> 4) & 7)) - BIAS;
  return (code & 0x80 ? 0 - magnitude : magnitude) / 32768;
});

/** @type {AudioDecoderFactory} */
export const muLawDecoder = {
  type: 'audio',
  name: 'mu-law',
  supports: ({ sampleMimeType }) =>
    sampleMimeType === 'audio/basic' ? FormatSupport.HANDLED : FormatSupport.UNSUPPORTED_SUBTYPE,
  create: async () => new MuLawDecoder(),
};

/** @implements {AudioDecoder} */
class MuLawDecoder {
  /** @type {DecodedAudio | undefined} */
  #output;
  #hasInputEnded = false;

  get wantsInput() {
    return !this.#output && !this.#hasInputEnded;
  }

  get isEnded() {
    return !this.#output && this.#hasInputEnded;
  }

  /** @param {Sample} sample */
  write({ timeUs, data, format: { sampleRate = 8000, channelCount = 1 } }) {
    const length = Math.floor(data.length / channelCount);
    const planes = Array.from({ length: channelCount }, (_, channel) =>
      Float32Array.from({ length }, (_, frame) => LEVELS[data[frame * channelCount + channel]]),
    );
    if (length) this.#output = { timeUs, sampleRate, planes };
  }

  end() {
    this.#hasInputEnded = true;
  }

  read() {
    const output = this.#output;
    this.#output = undefined;
    return output;
  }

  release() {}
}
