// The host's side of files of sync frames.
import { keep } from '../../host/resources';
import { SampleQueue } from '../../queue/sample-queue';
import { SyncFrameReader } from '../elementary/audio/sync-frame-reader';
import { FrameFileParser } from './frame-file-parser';

/** `tagQueue` takes the ID3 tags. It may be null. */
export function frameFileCreate(
  reader: SyncFrameReader,
  tagQueue: SampleQueue | null,
  endPosition: f64,
): FrameFileParser {
  reader.tags.queue = tagQueue;
  return keep(new FrameFileParser(reader, <i64>endPosition));
}

export function frameFileRestart(parser: FrameFileParser, timeUs: f64, isInSync: bool): void {
  parser.reader.restart(timeUs, isInSync);
}

/** Of the next frame. */
export function frameFileTimeUs(parser: FrameFileParser): f64 {
  return parser.reader.endTimeUs();
}

/** Whether the pending bytes start where a frame is due, so that reading could start again from there. */
export function frameFileIsAtFrame(parser: FrameFileParser): bool {
  return parser.reader.isInSync && parser.reader.tags.leftBytes == 0;
}

export function frameFilePendingBytes(parser: FrameFileParser): i32 {
  return parser.reader.queue.data.pendingBytes;
}

export function frameFileLastBytes(parser: FrameFileParser): usize {
  return changetype<usize>(parser.lastBytes);
}

export function frameFileTotalFrameBytes(parser: FrameFileParser): f64 {
  return parser.reader.totalFrameBytes;
}
