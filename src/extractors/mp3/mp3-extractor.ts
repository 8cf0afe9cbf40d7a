import { MPEG_AUDIO } from '../elementary/mpeg-audio.js';
import type { Extractor, ExtractorOutput } from '../extractor.js';
import { FrameFileExtractor } from '../frame-file/frame-file-extractor.js';
import { readMp3Guide } from './mp3-guide.js';

export function createMp3Extractor(output: ExtractorOutput, containerMimeType = 'audio/mpeg'): Extractor {
  return new FrameFileExtractor({
    output,
    codec: MPEG_AUDIO,
    containerMimeType,
    hasTagTrack: false,
    readGuide: readMp3Guide,
  });
}
