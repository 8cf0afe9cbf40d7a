import type { ExtractorFactory } from '../extractor.js';
import { sniffPackets } from './sniff-packets.js';

/** MPEG transport streams, with packets of 188, 192 or 204 bytes. */
export function tsExtractor(): ExtractorFactory {
  return {
    name: 'MPEG-TS',
    sniff: sniffPackets,
    create: async (output) => new (await import('./ts-extractor.js')).TsExtractor(output),
  };
}
