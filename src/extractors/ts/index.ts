import type { ExtractorFactory } from '../extractor.js';
export function tsExtractor(): ExtractorFactory {
  return { name: 'ts', sniff: async () => false, create: () => Promise.reject(new Error('not built yet')) };
}
