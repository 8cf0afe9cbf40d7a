import type { ExtractorFactory } from '../extractor.js';
export function wavExtractor(): ExtractorFactory {
  return { name: 'wav', sniff: async () => false, create: () => Promise.reject(new Error('not built yet')) };
}
