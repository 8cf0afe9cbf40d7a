import { SyncFrameReader } from '../elementary/audio/sync-frame-reader';
import { ID3V1_BYTES } from '../elementary/stream-tags';
import { Parser } from '../parser';

/** A file that is nothing but one elementary stream of sync frames. */
export class FrameFileParser extends Parser {
  /** Of the input so far. In one that cannot seek, this is how an ID3v1 tag is found. */
  readonly lastBytes: StaticArray<u8> = new StaticArray<u8>(ID3V1_BYTES);

  /** Nothing is read from `endPosition` on, where tags follow. */
  constructor(
    readonly reader: SyncFrameReader,
    private readonly endPosition: i64,
  ) {
    super();
  }

  parse(data: usize, windowBytes: i32, position: i64, isLast: bool): i64 {
    const sizeBytes = <i32>max<i64>(0, min<i64>(windowBytes, this.endPosition - position));
    this.keepLastBytes(data, sizeBytes);
    this.reader.queue.data.append(data, sizeBytes);
    this.reader.tags.unreadBytes = <f64>(this.endPosition - position - sizeBytes);
    this.reader.parse(isLast || position + sizeBytes >= this.endPosition);
    return position + sizeBytes;
  }

  private keepLastBytes(data: usize, sizeBytes: i32): void {
    const kept = changetype<usize>(this.lastBytes);
    const newBytes = min(sizeBytes, ID3V1_BYTES);
    memory.copy(kept, kept + newBytes, ID3V1_BYTES - newBytes);
    memory.copy(kept + ID3V1_BYTES - newBytes, data + sizeBytes - newBytes, newBytes);
  }
}
