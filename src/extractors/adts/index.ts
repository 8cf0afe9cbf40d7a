import type { ExtractorFactory } from '../extractor.js';
export function adtsExtractor(): ExtractorFactory {
  return { name: 'adts', sniff: async () => false, create: () => Promise.reject(new Error('not built yet')) };
}
