import { MimeType, opusDecoder } from 'exowasm';
import { decodeSamples } from '../../support/decoding.js';
import { fixtureBytes } from '../../support/fixtures.js';

export function opusFormat(channelCount, { gainDb = 0, family = 0, table = [] } = {}) {
  const head = Buffer.from([...Buffer.from('OpusHead'), 1, channelCount, ...Array(8).fill(0), family, ...table]);
  head.writeInt16LE(gainDb * 256, 16);
  return { sampleMimeType: MimeType.AUDIO_OPUS, channelCount, initializationData: [head] };
}

export const decode = (samples, format = opusFormat(2)) => decodeSamples(opusDecoder(), format, samples);

export const scriptedPackets = (name) =>
  JSON.parse(Buffer.from(fixtureBytes(`opus/${name}.json`)).toString()).map((hex) => Buffer.from(hex, 'hex'));

export const energyOf = (plane) => plane.reduce((sum, value) => sum + value ** 2, 0);
