import type { Chunk } from '../../chunk/chunk-source.js';
import type { TimedSegment } from './segment-timing.js';

export interface HlsChunk extends Chunk, TimedSegment {
  /** Tells the copies of a playlist apart. */
  readonly copyIndex: number;
}
