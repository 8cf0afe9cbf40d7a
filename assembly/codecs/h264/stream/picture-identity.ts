import { Slice } from './slice';

/** What all slices of a picture have in common, ITU-T H.264 clause 7.4.1.2.4. */
export class PictureIdentity {
  private isIdr: bool = false;
  private isReference: bool = false;
  private frameNumber: i32 = 0;
  private idrId: i32 = 0;
  private orderValue: i32 = 0;
  private bottomDelta: i32 = 0;

  take(slice: Slice): void {
    this.isIdr = slice.isIdr;
    this.isReference = slice.isReference;
    this.frameNumber = slice.frameNumber;
    this.idrId = slice.idrId;
    this.orderValue = slice.orderValue;
    this.bottomDelta = slice.bottomDelta;
  }

  matches(slice: Slice): bool {
    return (
      this.isIdr == slice.isIdr &&
      this.isReference == slice.isReference &&
      this.frameNumber == slice.frameNumber &&
      this.idrId == slice.idrId &&
      this.orderValue == slice.orderValue &&
      this.bottomDelta == slice.bottomDelta
    );
  }
}
