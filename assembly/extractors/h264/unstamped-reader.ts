import { MAX_SAMPLE_BYTES } from '../../queue/sample-queue';
import { KEY_FRAME } from '../../queue/sample-ring';
import { H264Reader } from '../elementary/video/h264-reader';
import { NalType, openUnit, typeOf } from '../elementary/video/h264-syntax';
import { HeldPictures } from './held-pictures';
import { PictureOrder } from './picture-order';

/** Reads H.264 that has no time stamps, and times its pictures by their order counts. */
export class UnstampedReader extends H264Reader {
  readonly pictures: HeldPictures = new HeldPictures();
  /** The last place from which reading gives the same again: an IDR picture with its parameter sets. */
  entryPosition: i64 = 0;
  entryTimeUs: f64 = 0;
  private readonly order: PictureOrder = new PictureOrder();
  /** Of the open sample, which has none if its parameter sets are missing. */
  private hasOrder: bool = false;
  private orderCount: i32 = 0;

  restart(position: i64, timeUs: f64): void {
    this.reset();
    this.order.reset();
    this.hasOrder = false;
    this.pictures.count = 0;
    this.position = this.entryPosition = position;
    this.pictures.endTimeUs = this.entryTimeUs = timeUs;
  }

  parse(isEnd: bool): void {
    super.parse(isEnd);
    if (isEnd) this.commitAll();
  }

  protected startUnit(header: usize, isFirst: bool): void {
    // A new format may follow, which is not that of the held pictures.
    if (typeOf(header) == NalType.IdrSlice) this.commitAll();
    super.startUnit(header, isFirst);
  }

  protected readFirstSlice(header: usize, sizeBytes: i32): void {
    const slice = this.slice;
    openUnit(header, sizeBytes);
    this.hasOrder = slice.readStart(header, this.sets);
    if (!this.hasOrder) return;
    slice.readRest();
    this.isField = slice.isField;
    this.orderCount = this.order.countOf(slice);
    if (slice.resetsOrder) this.commitAll();
    if (!slice.isIdr || !this.hasOwnSets) return;
    this.entryPosition = this.position;
    this.entryTimeUs = this.pictures.endTimeUs;
  }

  protected closeSample(sizeBytes: i32): void {
    const pictures = this.pictures;
    // Time starts with the first picture that can be decoded.
    const isDecodable = this.hasPicture && this.hasOrder && (this.isKeyFrame || pictures.endTimeUs > 0);
    this.hasOrder = false;
    if (!isDecodable || sizeBytes > MAX_SAMPLE_BYTES) {
      this.commitAll();
      return this.skip(sizeBytes);
    }
    pictures.push(sizeBytes, this.isKeyFrame ? KEY_FRAME : 0, this.orderCount, this.durationUs);
    this.heldBytes += sizeBytes;
    if (this.slice.sps.orderType > 1) this.commitAll();
    while (pictures.isFull || this.heldBytes > MAX_SAMPLE_BYTES) this.commitOldest();
  }

  private commitAll(): void {
    while (this.pictures.count > 0) this.commitOldest();
  }

  private commitOldest(): void {
    const picture = this.pictures.shift();
    this.heldBytes -= picture.sizeBytes;
    this.commit(picture.timeUs, picture.flags, picture.sizeBytes);
  }
}
