import { MimeType } from '../../model/mime-types.js';
import { AC4 } from '../elementary/ac4.js';
import type { Extractor, ExtractorOutput } from '../extractor.js';
import { FrameFileExtractor } from '../frame-file/frame-file-extractor.js';

export function createAc4Extractor(output: ExtractorOutput): Extractor {
  return new FrameFileExtractor({ output, codec: AC4, containerMimeType: MimeType.AUDIO_AC4 });
}
