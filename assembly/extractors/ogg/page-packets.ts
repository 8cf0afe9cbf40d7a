// RFC 3533 section 5.
import { ByteBuffer } from '../../bits/byte-buffer';
import { MAX_SAMPLE_BYTES } from '../../queue/sample-queue';
import { Page, PageFlag } from './page-parser';

export const MAX_PACKETS_PER_PAGE = 255;
const LACE_GOES_ON = 255;

/** The packets of one stream that end on its latest page. Only one that began on an earlier page is copied. */
export class PagePackets {
  count: i32 = 0;
  readonly starts: StaticArray<usize> = new StaticArray<usize>(MAX_PACKETS_PER_PAGE);
  readonly sizesBytes: StaticArray<i32> = new StaticArray<i32>(MAX_PACKETS_PER_PAGE);
  /** Of the page on which the first of them began. */
  firstPosition: i64 = 0;

  private unfinished: ByteBuffer = new ByteBuffer();
  private finished: ByteBuffer = new ByteBuffer();
  private unfinishedPosition: i64 = 0;
  private nextSequence: i32 = 0;

  reset(): void {
    this.unfinished.sizeBytes = 0;
  }

  /** The packets are valid for as long as the page is. */
  split(page: Page, position: i64): void {
    const continues = (page.flags & PageFlag.CONTINUES_PACKET) != 0;
    if (!continues || page.sequence != this.nextSequence) this.reset();
    this.nextSequence = page.sequence + 1;
    this.firstPosition = this.unfinished.sizeBytes ? this.unfinishedPosition : position;
    this.count = 0;

    const body = page.body;
    let isRest = continues;
    let start = body;
    let sizeBytes = 0;
    for (let lace = page.laces; lace < body; lace++) {
      sizeBytes += load<u8>(lace);
      if (load<u8>(lace) == LACE_GOES_ON) continue;
      if (isRest) this.finish(start, sizeBytes);
      else this.add(start, sizeBytes);
      isRest = false;
      start += sizeBytes;
      sizeBytes = 0;
    }
    if (isRest) this.extend(start, sizeBytes);
    else if (sizeBytes) {
      this.unfinished.append(start, sizeBytes);
      this.unfinishedPosition = position;
    }
  }

  @inline private add(start: usize, sizeBytes: i32): void {
    unchecked((this.starts[this.count] = start));
    unchecked((this.sizesBytes[this.count++] = sizeBytes));
  }

  /** A packet without its beginning, or over the limit, is dropped. */
  private extend(start: usize, sizeBytes: i32): void {
    const packet = this.unfinished;
    if (packet.sizeBytes + sizeBytes > MAX_SAMPLE_BYTES) this.reset();
    if (packet.sizeBytes) packet.append(start, sizeBytes);
  }

  private finish(start: usize, sizeBytes: i32): void {
    this.extend(start, sizeBytes);
    const packet = this.unfinished;
    if (packet.sizeBytes) this.add(packet.start, packet.sizeBytes);
    this.unfinished = this.finished;
    this.finished = packet;
    this.reset();
  }
}
