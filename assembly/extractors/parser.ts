import { ByteBuffer } from '../bits/byte-buffer';
import { Resource } from '../host/resources';

/** A push parser: it is shown a window of the input, takes what it can, and says where to go on. */
export abstract class Parser extends Resource {
  /** The least that the next window should hold. It is 1 at the start of each `parse`. */
  wantedBytes: i32 = 1;

  /**
   * `data` holds `sizeBytes` of the input from `position`, followed by PADDING_BYTES, and is valid for this call only.
   * `isLast` says that the input ends with them. Returns the position of the next window, which may lie anywhere;
   * returning `position` asks for the same bytes and more.
   */
  abstract parse(data: usize, sizeBytes: i32, position: i64, isLast: bool): i64;
}

const input = new ByteBuffer();

/** Where the host puts the next window, or any other bytes that it passes in. */
export function inputBuffer(sizeBytes: i32): usize {
  return input.reserve(sizeBytes);
}

export function parserFeed(parser: Parser, sizeBytes: i32, position: f64, isLast: bool): f64 {
  parser.wantedBytes = 1;
  return <f64>parser.parse(input.start, sizeBytes, <i64>position, isLast);
}

export function parserWantedBytes(parser: Parser): i32 {
  return parser.wantedBytes;
}
