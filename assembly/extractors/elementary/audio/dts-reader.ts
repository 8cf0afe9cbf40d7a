// DTS and DTS-HD, ETSI TS 102 114.
import { loadU32 } from '../../../bits/big-endian';
import { KEY_FRAME } from '../../../queue/sample-ring';
import { DtsPart, EXTENSION_SYNC, isCoreSync } from './dts-headers';
import { DAMAGED, MeasuredFrameReader, NEEDS_MORE, NO_FRAME, SYNC_WORD_BYTES } from './measured-frame-reader';

/** In a set of parts. Each of the four extension substreams has a bit above it, in the order in which they come. */
const CORE = 1;
const EXTENSION_ALIGNMENT_BYTES = 4;

const part = new DtsPart();

/** A sample is a core frame with the extension substreams after it, or either alone. It is its own configuration. */
export class DtsReader extends MeasuredFrameReader {
  /** These describe the frame that is being measured. */
  private parts: i32 = 0;
  private coreSignature: i32 = 0;
  private extensionSignature: i32 = 0;

  /** Every part that the stream has shown. A frame that has them all need not wait for what follows. */
  private knownParts: i32 = 0;
  private lastParts: i32 = 0;
  private lastCoreSignature: i32 = 0;
  private lastExtensionSignature: i32 = 0;
  private isDescribed: bool = false;

  protected isSyncWord(word: u32): bool {
    return isCoreSync(word) || word == EXTENSION_SYNC;
  }

  protected measure(start: usize, availableBytes: i32, isEnd: bool): i32 {
    if (availableBytes < SYNC_WORD_BYTES) return NEEDS_MORE;
    if (!this.isSyncWord(loadU32(start))) return NO_FRAME;
    const sizeBytes = this.measureParts(start, availableBytes);
    // Where a core is usual, an extension alone is what is left of a frame, which has been counted or began earlier.
    const hasCore = isCoreSync(loadU32(start));
    const mayBeRemnant = !hasCore && (this.lastParts & CORE) != 0;
    if (sizeBytes <= 0) return sizeBytes == DAMAGED && mayBeRemnant ? NO_FRAME : sizeBytes;

    const nextBytes = availableBytes - sizeBytes;
    if (nextBytes == 0 && this.parts == this.knownParts) return sizeBytes;
    const wantedBytes = SYNC_WORD_BYTES + (this.parts == CORE ? paddingAfter(sizeBytes) : 0);
    if (nextBytes < wantedBytes && !isEnd) return NEEDS_MORE;
    const next: u32 = nextBytes < SYNC_WORD_BYTES ? 0 : loadU32(start + sizeBytes);
    if (!hasCore && (isCoreSync(next) || (mayBeRemnant && next != EXTENSION_SYNC))) {
      this.knownParts |= this.parts;
      return NO_FRAME;
    }
    if (this.isSyncWord(next)) return sizeBytes;
    const lacksParts = (this.lastParts & ~this.parts) != 0;
    return lacksParts || this.hidesSecondFrame(start, sizeBytes) ? DAMAGED : sizeBytes;
  }

  protected readFrame(frame: usize, sizeBytes: i32): void {
    const reliesOnLast = this.parts > CORE && this.extensionSignature == 0;
    const extensionSignature = reliesOnLast ? this.lastExtensionSignature : this.extensionSignature;
    if (
      !this.isDescribed ||
      this.coreSignature != this.lastCoreSignature ||
      extensionSignature != this.lastExtensionSignature
    ) {
      this.isDescribed = this.reportConfig(frame, sizeBytes) > 0;
      this.lastCoreSignature = this.coreSignature;
      this.lastExtensionSignature = this.extensionSignature;
    }
    this.knownParts |= this.lastParts = this.parts;
    if (this.isDescribed) this.commitFrame(sizeBytes, this.frameDurationUs, KEY_FRAME);
    else this.dropFrame(sizeBytes);
  }

  /** Takes parts for as long as their order rises. */
  private measureParts(start: usize, availableBytes: i32): i32 {
    let sizeBytes = 0;
    this.parts = this.coreSignature = this.extensionSignature = 0;
    if (isCoreSync(loadU32(start))) {
      sizeBytes = part.readCore(start, availableBytes);
      if (sizeBytes <= 0) return sizeBytes;
      this.parts = CORE;
      this.coreSignature = part.signature;
      const paddedBytes = sizeBytes + paddingAfter(sizeBytes);
      if (hasExtensionAt(start, paddedBytes, availableBytes)) sizeBytes = paddedBytes;
    }
    while (hasExtensionAt(start, sizeBytes, availableBytes)) {
      const partBytes = part.readExtension(start + sizeBytes, availableBytes - sizeBytes);
      if (partBytes == DAMAGED && this.parts != 0 && this.parts == this.lastParts) break; // It is the next frame's.
      if (partBytes <= 0) return partBytes;
      const bit = 2 << part.substreamIndex;
      if (bit <= this.parts) break;
      if (this.parts <= CORE) this.extensionSignature = part.signature;
      this.parts |= bit;
      sizeBytes += partBytes;
    }
    return sizeBytes <= availableBytes ? sizeBytes : NEEDS_MORE;
  }

  /** An extension's size is under its CRC, so only a core's can be wrong. */
  private hidesSecondFrame(start: usize, sizeBytes: i32): bool {
    return this.parts == CORE && this.hidesFrame(start, sizeBytes);
  }
}

function paddingAfter(coreBytes: i32): i32 {
  return -coreBytes & (EXTENSION_ALIGNMENT_BYTES - 1);
}

function hasExtensionAt(start: usize, offset: i32, availableBytes: i32): bool {
  return offset + SYNC_WORD_BYTES <= availableBytes && loadU32(start + offset) == EXTENSION_SYNC;
}
