// The byte stream format of ITU-T H.265, annex B.
import { loadU16 } from '../../../bits/big-endian';
import { captionsOfMessage, H265_HEADER_BYTES } from './caption-data';
import { SeiMessages } from './sei-messages';
import { StartCodeReader } from './start-code-reader';

/** nal_unit_type, table 7-1. All below the VPS are slices. */
const FIRST_RANDOM_ACCESS = 16;
const LAST_RANDOM_ACCESS = 21;
const VPS = 32;
const SPS = 33;
const PPS = 34;
const DELIMITER = 35;
const PREFIX_SEI = 39;
/** Stands for the units of the other layers, which go with the picture of the base layer. */
const OTHER_LAYER = 64;
const LAYER_BITS = 0x1f8;

const messages = new SeiMessages();

/** A sample is an access unit. Its configuration is the parameter sets. */
export class H265Reader extends StartCodeReader {
  private hasSps: bool = false;

  reset(): void {
    super.reset();
    this.hasSps = false;
  }

  /** Clause 7.4.2.4.4. */
  protected startsSample(header: usize, isStamped: bool): bool {
    const type = typeOf(header);
    if (this.isInSample && !this.hasPicture) return type == DELIMITER && isStamped;
    if (type < VPS) return (load<u8>(header, 2) & 0x80) != 0; // first_slice_segment_in_pic_flag
    return type <= DELIMITER || type == PREFIX_SEI;
  }

  protected startUnit(header: usize, _isFirst: bool): void {
    const type = typeOf(header);
    if (this.hasPicture || type >= VPS) return;
    this.hasPicture = true;
    this.isKeyFrame = type >= FIRST_RANDOM_ACCESS && type <= LAST_RANDOM_ACCESS;
    this.reportHeaders(this.hasSps);
    this.hasSps = false;
  }

  protected endUnit(header: usize, sizeBytes: i32): void {
    const type = typeOf(header);
    if (type >= VPS && type <= PPS) this.keepHeader(header, sizeBytes);
    if (type == SPS) this.hasSps = true;
    if (type != PREFIX_SEI || !this.captions.isWanted) return;
    messages.reset(header + H265_HEADER_BYTES, sizeBytes - H265_HEADER_BYTES);
    while (messages.next()) this.addCaptions(captionsOfMessage(messages));
  }
}

function typeOf(header: usize): i32 {
  const word = loadU16(header);
  return word & LAYER_BITS ? OTHER_LAYER : (word >> 9) & 0x3f;
}
