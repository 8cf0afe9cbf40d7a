import { MAX_POSITION } from './sample-table';

/** The part of the input that one call of `parse` is shown. */
export class InputWindow {
  position: i64 = 0;
  end: i64 = 0;
  /** The input ends here at the latest. */
  inputEnd: i64 = <i64>MAX_POSITION;
  private data: usize = 0;

  /** `Infinity` if it is not known. */
  setInputSize(sizeBytes: f64): void {
    this.inputEnd = <i64>min(sizeBytes, <f64>MAX_POSITION);
  }

  show(data: usize, sizeBytes: i32, position: i64, isLast: bool): void {
    this.data = data;
    this.position = position;
    this.end = position + sizeBytes;
    if (isLast) this.inputEnd = min(this.inputEnd, this.end);
  }

  @inline holds(position: i64, sizeBytes: i32): bool {
    return position >= this.position && position + sizeBytes <= this.end;
  }

  /** Precondition: it `holds` that position. */
  @inline at(position: i64): usize {
    return this.data + <usize>(position - this.position);
  }
}
