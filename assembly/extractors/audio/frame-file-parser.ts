import { SyncFrameReader } from '../elementary/sync-frame-reader';
import { Parser } from '../parser';

/** A file that is nothing but one elementary stream of sync frames. */
export class FrameFileParser extends Parser {
  constructor(readonly reader: SyncFrameReader) {
    super();
  }

  parse(data: usize, sizeBytes: i32, position: i64, isLast: bool): i64 {
    this.reader.queue.data.append(data, sizeBytes);
    this.reader.parse(isLast);
    return position + sizeBytes;
  }
}
