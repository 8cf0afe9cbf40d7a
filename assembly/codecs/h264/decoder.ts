import { NalType } from '../../extractors/elementary/video/h264-syntax';
import { deblockPicture } from './deblocking/deblock-picture';
import { SliceDecoder } from './macroblocks/slice-decoder';
import { fillBorder } from './pixels/borders';
import { concealMacroblocks } from './stream/concealment';
import { ParameterSets } from './stream/parameter-sets';
import { CHROMA_BORDER, LUMA_BORDER, Picture } from './stream/picture';
import { hasSizeOf } from './stream/picture-buffer';
import { PictureIdentity } from './stream/picture-identity';
import { Sequence } from './stream/sequence';
import { SliceHeader } from './stream/slice-header';
import { Fault } from './stream/syntax';
import { Units } from './stream/units';

/** Decodes ITU-T H.264 a unit at a time, so that its caller can take each picture as soon as it is due. */
export class H264Decoder {
  readonly units: Units = new Units();
  readonly sequence: Sequence = new Sequence();
  /** The first since the caller cleared it. */
  damage: Fault = Fault.None;
  /** Once set, nothing more is decoded. */
  refusal: Fault = Fault.None;
  private readonly sets: ParameterSets = new ParameterSets();
  private readonly header: SliceHeader = new SliceHeader();
  private readonly identity: PictureIdentity = new PictureIdentity();
  private readonly slices: SliceDecoder = new SliceDecoder();
  private picture: Picture | null = null;
  /** All macroblocks before this address are decoded. */
  private firstMissing: i32 = 0;
  private timeUs: f64 = 0;
  private sampleHasSlices: bool = false;
  private hasSkipped: bool = false;

  /** Precondition: `units.sample` holds that many bytes, and `step` has returned false. */
  startSample(sizeBytes: i32, timeUs: f64): void {
    this.units.reset(sizeBytes);
    this.timeUs = timeUs;
    this.sampleHasSlices = false;
  }

  /** Returns whether there was anything left to do. */
  step(): bool {
    const units = this.units;
    if (this.refusal || !units.next()) {
      // A picture with holes stays open, as some muxers put each slice in a sample of its own.
      if (!this.picture || !this.isWhole()) return false;
      this.finishPicture();
    } else if (units.type == NalType.Sps) {
      if (!this.sets.readSps(units.open())) this.report(Fault.ParameterSet);
    } else if (units.type == NalType.Pps) {
      if (!this.sets.readPps(units.open())) this.report(Fault.ParameterSet);
    } else if (units.type == NalType.Sei) {
      this.sequence.recovery.readMessages(units.payload, units.payloadBytes);
    } else if (units.type == NalType.Slice || units.type == NalType.IdrSlice || units.type == NalType.PartitionA) {
      this.report(this.decodeSlice());
    }
    return true;
  }

  /** Makes every picture due. */
  end(): void {
    this.finishPicture();
    this.sequence.buffer.endPeriod();
  }

  private decodeSlice(): Fault {
    const header = this.header;
    const slice = header.slice;
    const bits = this.units.open();
    const fault = header.read(bits, this.units.type, this.units.isReference, this.sets);
    if (fault || slice.isRedundant) return fault;
    if (!this.continuesPicture()) {
      // Within a sample, a header that is at odds with the earlier ones is likelier damaged than a new picture's.
      if (this.picture && this.sampleHasSlices && slice.firstMacroblock > 0) return Fault.SliceHeader;
      this.finishPicture();
      this.startPicture();
    }
    const picture = this.picture;
    if (!picture) return Fault.None;
    this.sampleHasSlices = true;
    this.sequence.prepareSlice(header, picture);
    return this.slices.decode(slice, bits, picture) || !this.sequence.isShown ? Fault.None : Fault.DamagedSlice;
  }

  private continuesPicture(): bool {
    const picture = this.picture;
    const slice = this.header.slice;
    if (!picture || !hasSizeOf(picture, slice.sps) || !this.identity.matches(slice)) return false;
    // Where streams were joined, two pictures in a row can have the same header.
    const isRepeat = this.slices.table.at(slice.firstMacroblock).sliceNumber != 0;
    return !isRepeat || (this.sampleHasSlices && slice.firstMacroblock > 0);
  }

  private startPicture(): void {
    const picture = this.sequence.startPicture(this.header);
    this.picture = picture;
    if (picture ? this.sequence.followsLoss : !this.hasSkipped) this.report(Fault.MissingReference);
    this.hasSkipped = !picture;
    if (!picture) return;
    picture.timeUs = this.timeUs;
    this.identity.take(this.header.slice);
    this.slices.table.startPicture(picture.widthInMbs, picture.heightInMbs);
    this.firstMissing = 0;
  }

  private isWhole(): bool {
    const table = this.slices.table;
    const count = table.widthMbs * table.heightMbs;
    while (this.firstMissing < count && table.at(this.firstMissing).sliceNumber) this.firstMissing++;
    return this.firstMissing == count;
  }

  private finishPicture(): void {
    const picture = this.picture;
    if (!picture) return;
    this.picture = null;
    deblockPicture(picture, this.slices.table);
    if (!this.isWhole()) {
      concealMacroblocks(picture, this.slices.table, this.sequence.buffer.previous);
      if (this.sequence.isShown) this.report(Fault.DamagedSlice);
    }
    fillBorder(picture.luma, picture.lumaStride, picture.width, picture.height, LUMA_BORDER);
    fillBorder(picture.cb, picture.chromaStride, picture.width >> 1, picture.height >> 1, CHROMA_BORDER);
    fillBorder(picture.cr, picture.chromaStride, picture.width >> 1, picture.height >> 1, CHROMA_BORDER);
    this.sequence.finishPicture(picture);
  }

  private report(fault: Fault): void {
    if (fault >= Fault.Interlaced) {
      this.refusal = fault;
      this.end();
    } else if (!this.damage) {
      this.damage = fault;
    }
  }
}
