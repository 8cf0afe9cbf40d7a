import { AC3 } from '../elementary/ac3.js';
import type { Extractor, ExtractorOutput } from '../extractor.js';
import { FrameFileExtractor } from '../frame-file/frame-file-extractor.js';

export function createAc3Extractor(output: ExtractorOutput, containerMimeType = 'audio/ac3'): Extractor {
  return new FrameFileExtractor({ output, codec: AC3, containerMimeType, hasTagTrack: false });
}
