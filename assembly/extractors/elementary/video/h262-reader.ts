// MPEG-2 video, ITU-T H.262 clause 6.2, and MPEG-1 video, which has no extensions.
import { SampleQueue } from '../../../queue/sample-queue';
import { captionsOfUserData } from './caption-data';
import { StartCodeReader } from './start-code-reader';

/** Start codes, table 6-1. */
const PICTURE = 0x00;
const LAST_SLICE = 0xaf;
const USER_DATA = 0xb2;
const SEQUENCE_HEADER = 0xb3;
const EXTENSION = 0xb5;
const GROUP = 0xb8;
/** extension_start_code_identifier, table 6-2. */
const SEQUENCE_EXTENSION = 1;
const PICTURE_CODING_EXTENSION = 8;
const INTRA_PICTURE = 1;
const FRAME_STRUCTURE = 3;

/** A sample is a picture with the headers before it. Its configuration is the sequence header and its extension. */
export class H262Reader extends StartCodeReader {
  constructor(queue: SampleQueue) {
    super(queue);
    this.hasLongStartCodes = false;
  }

  protected startsSample(header: usize, _isStamped: bool): bool {
    const code = <i32>load<u8>(header);
    return (code == PICTURE || code == SEQUENCE_HEADER || code == GROUP) && (this.hasPicture || !this.isInSample);
  }

  protected startUnit(header: usize, isFirst: bool): void {
    const code = <i32>load<u8>(header);
    if (code == PICTURE) {
      this.hasPicture = true;
      // Group headers are optional, so an intra picture after a sequence header is a place to start too.
      this.isKeyFrame = !isFirst && ((load<u8>(header, 2) >> 3) & 7) == INTRA_PICTURE;
    } else if (code <= LAST_SLICE) {
      // The format waits for this place so that the picture's captions are known by then.
      this.reportHeaders(this.headers.sizeBytes > 0);
    }
  }

  protected endUnit(header: usize, sizeBytes: i32): void {
    const code = <i32>load<u8>(header);
    if (code == SEQUENCE_HEADER) {
      this.headers.sizeBytes = 0;
      this.keepHeader(header, sizeBytes);
    } else if (code == USER_DATA) {
      this.addCaptions(captionsOfUserData(header + 1, sizeBytes - 1));
    } else if (code == EXTENSION) {
      const id = load<u8>(header, 1) >> 4;
      if (id == SEQUENCE_EXTENSION && this.headers.sizeBytes > 0) this.keepHeader(header, sizeBytes);
      if (id == PICTURE_CODING_EXTENSION) this.isField = (load<u8>(header, 3) & 3) != FRAME_STRUCTURE;
    }
  }
}
