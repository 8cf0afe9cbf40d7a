import { ac3Extractor } from './ac3/index.js';
import { ac4Extractor } from './ac4/index.js';
import { adtsExtractor } from './adts/index.js';
import { aiffExtractor } from './aiff/index.js';
import type { ExtractorFactory } from './extractor.js';
import { flacExtractor, headlessFlacExtractor } from './flac/index.js';
import { h264Extractor } from './h264/index.js';
import { mp3Extractor } from './mp3/index.js';
import { matroskaExtractor } from './matroska/index.js';
import { fragmentedMp4Extractor, mp4Extractor } from './mp4/index.js';
import { oggExtractor } from './ogg/index.js';
import { tsExtractor } from './ts/index.js';
import { wavExtractor } from './wav/index.js';

/** Formats with a signature come before those that are known by a run of frames, which other files may contain. */
export function defaultExtractors(): ExtractorFactory[] {
  return [
    wavExtractor(),
    aiffExtractor(),
    flacExtractor(),
    fragmentedMp4Extractor(),
    mp4Extractor(),
    matroskaExtractor(),
    h264Extractor(),
    tsExtractor(),
    oggExtractor(),
    mp3Extractor(),
    adtsExtractor(),
    ac3Extractor(),
    ac4Extractor(),
    headlessFlacExtractor(),
  ];
}
