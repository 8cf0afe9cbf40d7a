// AC-3 and E-AC-3 sync frames, ETSI TS 102 366 clauses 4.3 and E.1.2.
import { loadU16, loadU24 } from '../../../bits/big-endian';
import { SampleQueue } from '../../../queue/sample-queue';
import { SyncFrameReader } from './sync-frame-reader';

const HEADER_BYTES = 7;
const SYNC_WORD = 0x0b77;
const MAX_AC3_BSID = 10;
const MAX_EAC3_BSID = 16;
const DEPENDENT_STREAM_TYPE = 1;
const RESERVED_STREAM_TYPE = 3;
const RESERVED_RATE_CODE = 3;
/** In the fifth to seventh bytes: all but the bit that pads AC-3 at 44.1 kHz, and E-AC-3's dialogue level. */
const AC3_CONFIG_MASK = 0xfeffff;
const EAC3_CONFIG_MASK = 0xfff800;

const KILOBITS: StaticArray<u16> = [
  32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 448, 512, 576, 640,
];

/** A sample is one sync frame. Its configuration is the header of a frame of the first independent substream. */
export class Ac3Reader extends SyncFrameReader {
  private configFields: i32 = -1;

  constructor(queue: SampleQueue) {
    super(queue);
    this.headerBytes = HEADER_BYTES;
  }

  protected frameSizeAt(header: usize): i32 {
    if (loadU16(header) != SYNC_WORD || bsidOf(header) > MAX_EAC3_BSID) return 0;
    return bsidOf(header) > MAX_AC3_BSID ? eac3SizeAt(header) : ac3SizeAt(header);
  }

  /** Only the rate: the substreams of one stream differ in all else, and its core may be plain AC-3. */
  protected signatureAt(header: usize): i32 {
    return rateCodeOf(header);
  }

  protected readFrame(frame: usize, sizeBytes: i32): void {
    const isEnhanced = bsidOf(frame) > MAX_AC3_BSID;
    const substreamId = (load<u8>(frame, 2) >> 3) & 7;
    if (isEnhanced && (streamTypeOf(frame) == DEPENDENT_STREAM_TYPE || substreamId != 0)) {
      this.commitAlongside(sizeBytes);
      return;
    }
    const configFields = loadU24(frame + 4) & (isEnhanced ? EAC3_CONFIG_MASK : AC3_CONFIG_MASK);
    if (configFields != this.configFields) this.reportConfig(frame, HEADER_BYTES);
    this.configFields = configFields;
    this.takesLaterStamp = !isEnhanced;
    this.commitFrame(sizeBytes, this.frameDurationUs);
  }
}

function bsidOf(header: usize): i32 {
  return load<u8>(header, 5) >> 3;
}

function rateCodeOf(header: usize): i32 {
  return load<u8>(header, 4) >> 6;
}

function streamTypeOf(header: usize): i32 {
  return load<u8>(header, 2) >> 6;
}

/** Table 4.13: what 1536 samples take at the bit rate, in whole 16-bit words. */
function ac3SizeAt(header: usize): i32 {
  const rateCode = rateCodeOf(header);
  const sizeCode: i32 = load<u8>(header, 4) & 0x3f;
  if (rateCode == RESERVED_RATE_CODE || sizeCode >> 1 >= KILOBITS.length) return 0;
  const kilobits: i32 = unchecked(KILOBITS[sizeCode >> 1]);
  if (rateCode == 1) return 2 * ((kilobits * 96_000) / 44100 + (sizeCode & 1));
  return kilobits * (rateCode == 0 ? 4 : 6);
}

function eac3SizeAt(header: usize): i32 {
  // Both fscod and fscod2 are 3.
  const hasReservedRate = load<u8>(header, 4) >= 0xf0;
  if (streamTypeOf(header) == RESERVED_STREAM_TYPE || hasReservedRate) return 0;
  const sizeBytes = 2 * ((loadU16(header + 2) & 0x7ff) + 1);
  return sizeBytes >= HEADER_BYTES ? sizeBytes : 0;
}
