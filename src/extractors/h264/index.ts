import type { ExtractorFactory } from '../extractor.js';
import { sniffH264 } from './sniff.js';

/** Raw H.264, in the byte stream format of annex B. */
export function h264Extractor(): ExtractorFactory {
  return {
    name: 'H.264',
    sniff: sniffH264,
    create: async (output) => new (await import('./h264-extractor.js')).H264Extractor(output),
  };
}
