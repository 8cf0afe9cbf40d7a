// ID3v2 tags among the frames of an audio stream.
import { loadU24, loadU32 } from '../../bits/big-endian';
import { MAX_SAMPLE_BYTES, SampleQueue } from '../../queue/sample-queue';
import { KEY_FRAME } from '../../queue/sample-ring';

export const ID3_HEADER_BYTES = 10;
const SIGNATURE = 0x494433;
const HAS_FOOTER = 0x10;

/** Precondition: there are three bytes. */
export function hasId3Signature(at: usize): bool {
  return loadU24(at) == SIGNATURE;
}

/** Passes one tag at a time to a queue, in pieces, so that a tag of any size can go by. */
export class Id3Tags {
  /** Without one, tags are skipped. */
  queue: SampleQueue | null = null;
  leftBytes: i32 = 0;
  private isKept: bool = false;

  /** Opens the tag at `header`, if it is one. Precondition: there are ID3_HEADER_BYTES. */
  tryOpen(header: usize): bool {
    const version = load<u8>(header, 3);
    const size = loadU32(header + 6);
    if (!hasId3Signature(header) || version < 2 || version > 4 || size & 0x80808080) return false;
    const bodyBytes = (size & 0x7f) | ((size >> 1) & 0x3f80) | ((size >> 2) & 0x1fc000) | ((size >> 3) & 0xfe00000);
    const hasFooter = version == 4 && (load<u8>(header, 5) & HAS_FOOTER) != 0;
    this.leftBytes = bodyBytes + (hasFooter ? 2 : 1) * ID3_HEADER_BYTES;
    const queue = this.queue;
    this.isKept = queue != null && queue.isEnabled && this.leftBytes <= MAX_SAMPLE_BYTES;
    return true;
  }

  /** Takes what belongs to the open tag, and returns how much that is. Precondition: as for `SampleData.append`. */
  take(source: usize, availableBytes: i32, timeUs: f64): i32 {
    const sizeBytes = min(availableBytes, this.leftBytes);
    this.leftBytes -= sizeBytes;
    const queue = this.queue;
    if (queue && this.isKept) {
      queue.data.append(source, sizeBytes);
      if (this.leftBytes == 0) queue.commit(nearest(timeUs), KEY_FRAME, queue.data.pendingBytes);
    }
    return sizeBytes;
  }

  reset(): void {
    this.leftBytes = 0;
    const queue = this.queue;
    if (queue) queue.data.discardPending();
  }
}
