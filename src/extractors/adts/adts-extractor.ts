import { ADTS } from '../elementary/adts.js';
import type { Extractor, ExtractorOutput } from '../extractor.js';
import { FrameFileExtractor } from '../frame-file/frame-file-extractor.js';

export function createAdtsExtractor(output: ExtractorOutput): Extractor {
  return new FrameFileExtractor({ output, codec: ADTS, containerMimeType: 'audio/aac' });
}
