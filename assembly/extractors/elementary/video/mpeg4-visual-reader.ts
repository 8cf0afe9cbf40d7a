// MPEG-4 Visual, ISO/IEC 14496-2 clause 6.2.
import { SampleQueue } from '../../../queue/sample-queue';
import { StartCodeReader } from './start-code-reader';

/** Start codes, table 6-3. Those of video objects come before the layers'. */
const FIRST_LAYER = 0x20;
const LAST_LAYER = 0x2f;
const SEQUENCE = 0xb0;
const USER_DATA = 0xb2;
const GROUP = 0xb3;
const VISUAL_OBJECT = 0xb5;
const PLANE = 0xb6;
const INTRA_PLANE = 0;

/** A sample is a video object plane, with a group header directly before it. The other headers are its configuration. */
export class Mpeg4VisualReader extends StartCodeReader {
  private isAfterGroup: bool = false;
  private hasLayer: bool = false;

  constructor(queue: SampleQueue) {
    super(queue);
    this.hasLongStartCodes = false;
  }

  reset(): void {
    super.reset();
    this.isAfterGroup = this.hasLayer = false;
  }

  protected startsSample(header: usize, _isStamped: bool): bool {
    return !(this.isInSample && this.isAfterGroup && load<u8>(header) == PLANE);
  }

  protected startUnit(header: usize, _isFirst: bool): void {
    const code = <i32>load<u8>(header);
    this.isAfterGroup = code == GROUP;
    if (code != PLANE) return;
    this.hasPicture = true;
    this.isKeyFrame = load<u8>(header, 1) >> 6 == INTRA_PLANE;
    this.reportHeaders(this.hasLayer);
    this.hasLayer = false;
  }

  protected endUnit(header: usize, sizeBytes: i32): void {
    const code = <i32>load<u8>(header);
    if (code >= FIRST_LAYER && code <= LAST_LAYER) this.hasLayer = true;
    if (code <= LAST_LAYER || code == SEQUENCE || code == VISUAL_OBJECT || code == USER_DATA) {
      this.keepHeader(header, sizeBytes);
    }
  }
}
