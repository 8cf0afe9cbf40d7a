import { FormatSupport } from 'exowasm';

/** Each frame of a packet gets a value that depends on the packet's bytes and on its place in it. */
function soundOf(data, frameCount) {
  const mark = data.reduce((sum, byte) => (31 * sum + byte) % 2003, 0);
  return Float32Array.from({ length: frameCount }, (_, index) => mark + index / 8192);
}

/** Makes as many frames as the real decoder would, for the fixtures and for Opus in packets of 20 ms. */
export const standInDecoder = {
  type: 'audio',
  name: 'stand-in',
  supports: () => FormatSupport.HANDLED,
  async create({ codecs, sampleRate, initializationData: [header] }) {
    let output;
    let isEnding = false;
    let lastBlockFrames = 0;
    function framesOf(data) {
      if (codecs === 'opus') return 960;
      // libvorbis has a mode for short blocks and one for long ones.
      const before = lastBlockFrames;
      lastBlockFrames = 1 << (data[0] & 2 ? header[28] >> 4 : header[28] & 15);
      return before && (before + lastBlockFrames) / 4;
    }
    return {
      get wantsInput() {
        return !output;
      },
      get isEnded() {
        return isEnding && !output;
      },
      write({ timeUs, data }) {
        const frameCount = framesOf(data);
        if (frameCount) output = { timeUs, sampleRate, planes: [soundOf(data, frameCount)] };
      },
      end: () => void (isEnding = true),
      read() {
        const chunk = output;
        output = undefined;
        return chunk;
      },
      release() {},
    };
  },
};
