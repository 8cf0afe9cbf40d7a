import type { ExtractorFactory } from '../extractor.js';
export function mp4Extractor(): ExtractorFactory {
  return { name: 'mp4', sniff: async () => false, create: () => Promise.reject(new Error('not built yet')) };
}
export function fragmentedMp4Extractor(): ExtractorFactory {
  return { name: 'fragmentedMp4', sniff: async () => false, create: () => Promise.reject(new Error('not built yet')) };
}
