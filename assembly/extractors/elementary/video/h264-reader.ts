// The byte stream format of ITU-T H.264, annex B.
import { captionsOfMessage, H264_HEADER_BYTES } from './caption-data';
import { ParameterSets } from './h264-parameter-sets';
import { SliceHeader } from './h264-slice-header';
import { isSlice, NalType, openUnit, readNumber, SliceType, typeOf } from './h264-syntax';
import { SeiMessages } from './sei-messages';
import { StartCodeReader, UNIT_HEADER_BYTES } from './start-code-reader';

const RECOVERY_POINT = 6;
/** Enough of a slice to hold its field flags. */
const SLICE_START_BYTES = 20;

const messages = new SeiMessages();

/** A sample is an access unit. Its configuration is the parameter sets, from a sequence parameter set on. */
export class H264Reader extends StartCodeReader {
  protected readonly sets: ParameterSets = new ParameterSets();
  protected readonly slice: SliceHeader = new SliceHeader();
  /** Whether the open sample brings the parameter sets of its picture. */
  protected hasOwnSets: bool = false;
  private isDelimited: bool = false;
  private hasPps: bool = false;
  private isInFirstSlice: bool = false;

  reset(): void {
    super.reset();
    this.hasPps = false;
  }

  /** Clause 7.4.1.2.3. Where there are delimiters they decide, which keeps slices in any order together. */
  protected startsSample(header: usize, isStamped: bool): bool {
    const type = typeOf(header);
    if (type == NalType.Delimiter) return this.hasPicture || !this.isInSample || isStamped;
    if (this.isInSample && (!this.hasPicture || (this.isDelimited && !isStamped))) return false;
    const isFirstSlice = isSlice(type) && (load<u8>(header, 1) & 0x80) != 0; // first_mb_in_slice is 0.
    return isFirstSlice || type == NalType.Sei || type == NalType.Sps || type == NalType.Pps;
  }

  protected startUnit(header: usize, isFirst: bool): void {
    const type = typeOf(header);
    if (isFirst) this.isDelimited = type == NalType.Delimiter;
    this.isInFirstSlice = !this.hasPicture && isSlice(type);
    if (!this.isInFirstSlice) return;
    this.hasPicture = true;
    // An open GOP starts at an intra picture that is not IDR, and not every encoder gives it a recovery point.
    const isEntry = this.isRandomAccess || this.headers.sizeBytes > 0;
    if (type == NalType.IdrSlice || (isEntry && isIntraSlice(header))) this.isKeyFrame = true;
    this.hasOwnSets = this.hasPps;
    this.reportHeaders(this.hasPps);
    this.hasPps = false;
  }

  protected endUnit(header: usize, sizeBytes: i32): void {
    const type = typeOf(header);
    if (this.isInFirstSlice) this.readFirstSlice(header, sizeBytes);
    else if (type == NalType.Sei) this.readSei(header, sizeBytes);
    else if (type == NalType.Sps || type == NalType.Pps) this.readParameterSet(header, sizeBytes);
  }

  protected readFirstSlice(header: usize, sizeBytes: i32): void {
    if (!this.sets.mayHaveFields) return;
    openUnit(header, min(sizeBytes, SLICE_START_BYTES));
    this.isField = this.slice.readStart(header, this.sets) && this.slice.isField;
  }

  private readSei(header: usize, sizeBytes: i32): void {
    messages.reset(header + H264_HEADER_BYTES, sizeBytes - H264_HEADER_BYTES);
    while (messages.next()) {
      if (messages.type == RECOVERY_POINT) this.isKeyFrame = true;
      else this.addCaptions(captionsOfMessage(messages));
    }
  }

  private readParameterSet(header: usize, sizeBytes: i32): void {
    const isSps = typeOf(header) == NalType.Sps;
    openUnit(header, sizeBytes);
    if (isSps) this.sets.readSps();
    else this.sets.readPps();
    if (!isSps && this.headers.sizeBytes == 0) return;
    this.keepHeader(header, sizeBytes);
    if (!isSps) this.hasPps = true;
  }
}

/** Clause 7.3.3. */
function isIntraSlice(header: usize): bool {
  openUnit(header, UNIT_HEADER_BYTES);
  readNumber(); // first_mb_in_slice
  const sliceType = readNumber() % 5;
  return sliceType == SliceType.I || sliceType == SliceType.Si;
}
