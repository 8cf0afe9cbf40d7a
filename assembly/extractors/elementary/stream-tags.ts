// Tags among the frames of an audio stream. Only ID3v2 is kept, but no tag's bytes may pass for frames.
import { loadU24, loadU32, loadU64 } from '../../bits/big-endian';
import { MAX_SAMPLE_BYTES, SampleQueue } from '../../queue/sample-queue';
import { KEY_FRAME } from '../../queue/sample-ring';

const ID3_HEADER_BYTES = 10;
const SIGNATURE = 0x494433;
const HAS_FOOTER = 0x10;
const ID3V1_SIGNATURE = 0x544147;
export const ID3V1_BYTES = 128;
const APE_SIGNATURE = 0x415045;
/** `APETAGEX` */
const APE_PREAMBLE: u64 = 0x4150455441474558;
const APE_HEADER_BYTES = 32;
const APE_IS_HEADER: u32 = 1 << 29;

/**
 * What `tryOpen` needs of the tag that may start here, or 0 if none does. ID3v1 has nothing but three letters to be
 * known by, so it counts only where a frame of a file is due. Precondition: there are three bytes.
 */
export function tagHeaderBytesAt(at: usize, isFrameDue: bool): i32 {
  const signature = loadU24(at);
  if (signature == SIGNATURE) return ID3_HEADER_BYTES;
  if (signature == APE_SIGNATURE) return APE_HEADER_BYTES;
  return isFrameDue && signature == ID3V1_SIGNATURE ? ID3V1_BYTES : 0;
}

/** The bytes from an APE tag's header or footer to its end, or 0 if this is neither. */
function apeSizeAt(header: usize): i32 {
  const sizeBytes = load<u32>(header, 12);
  if (loadU64(header) != APE_PREAMBLE || sizeBytes > <u32>MAX_SAMPLE_BYTES) return 0;
  return APE_HEADER_BYTES + (load<u32>(header, 20) & APE_IS_HEADER ? sizeBytes : 0);
}

/** Passes one tag at a time to a queue, in pieces, so that a tag of any size can go by. */
export class StreamTags {
  /** Without one, tags are skipped. */
  queue: SampleQueue | null = null;
  leftBytes: i32 = 0;
  /** What the input has after the pending bytes. A tag that claims more has a wrong size, and is junk. */
  unreadBytes: f64 = Infinity;
  private isKept: bool = false;

  /** Opens the tag at `header`, if it is one. Precondition: there are `tagHeaderBytesAt(header)`. */
  tryOpen(header: usize, pendingBytes: i32): bool {
    if (this.tryOpenAny(header) && <f64>(this.leftBytes - pendingBytes) <= this.unreadBytes) return true;
    this.leftBytes = 0;
    return false;
  }

  private tryOpenAny(header: usize): bool {
    const signature = loadU24(header);
    if (signature == SIGNATURE) return this.tryOpenId3v2(header);
    this.isKept = false;
    this.leftBytes = signature == ID3V1_SIGNATURE ? ID3V1_BYTES : apeSizeAt(header);
    return this.leftBytes > 0;
  }

  private tryOpenId3v2(header: usize): bool {
    const version = load<u8>(header, 3);
    const size = loadU32(header + 6);
    if (version < 2 || version > 4 || size & 0x80808080) return false;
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
