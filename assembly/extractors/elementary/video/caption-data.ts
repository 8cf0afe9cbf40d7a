// Closed captions in video, ATSC A/53 part 4 clause 6.2.3 and A/72 part 1 clause 6.4.2. A sample of a caption track
// is the three-byte entries of one cc_data(), at the time of its picture, and so in the pictures' decoding order.
import { loadU16, loadU32 } from '../../../bits/big-endian';
import { PADDING_BYTES } from '../../../bits/byte-buffer';
import { SampleQueue } from '../../../queue/sample-queue';
import { KEY_FRAME } from '../../../queue/sample-ring';
import { SeiMessages } from './sei-messages';

/** The sizes of a NAL unit's header. */
export const H264_HEADER_BYTES = 1;
export const H265_HEADER_BYTES = 2;
const CAPTION_ENTRY_BYTES = 3;

const REGISTERED_USER_DATA = 4;
/** ITU-T T.35 codes. */
const UNITED_STATES = 0xb5;
const ATSC = 0x31;
const DIRECTV = 0x2f;
const T35_HEADER_BYTES = 3;
/** `GA94`. */
const ATSC_IDENTIFIER = 0x47413934;
const CAPTION_TYPE_CODE = 3;
const PROCESS_BIT = 0x40;
const COUNT_MASK = 0x1f;
const CC_HEADER_BYTES = 2;
const MAX_PAYLOAD_BYTES = 128;

const messages = new SeiMessages();
const payload = memory.data(MAX_PAYLOAD_BYTES + PADDING_BYTES);

/**
 * Writes a sample for each caption message of the SEI unit at `unit`, which starts with its header of `headerBytes` and
 * is left as it is. Preconditions: `queue` has nothing pending, and `sizeBytes <= MAX_SAMPLE_BYTES`.
 */
export function writeSeiCaptions(queue: SampleQueue, timeUs: f64, unit: usize, sizeBytes: i32, headerBytes: i32): void {
  messages.reset(unit + headerBytes, sizeBytes - headerBytes);
  while (messages.next()) {
    const ccData = captionsOfMessage(messages);
    if (ccData) writeCaptions(queue, timeUs, ccData);
  }
}

/** The cc_data() of the present message, which lasts until the next call, or 0. */
export function captionsOfMessage(message: SeiMessages): usize {
  if (message.type != REGISTERED_USER_DATA) return 0;
  const sizeBytes = message.readPayload(payload, MAX_PAYLOAD_BYTES) - T35_HEADER_BYTES;
  if (load<u8>(payload) != UNITED_STATES) return 0;
  const provider = loadU16(payload + 1);
  const data = payload + T35_HEADER_BYTES;
  if (provider == ATSC) return captionsOfUserData(data, sizeBytes);
  // Here a length follows the type code.
  return provider == DIRECTV && load<u8>(data) == CAPTION_TYPE_CODE ? ifWhole(data + 2, sizeBytes - 2) : 0;
}

/** The cc_data() in ATSC_user_data(), or 0. Precondition: PADDING_BYTES follow. */
export function captionsOfUserData(data: usize, sizeBytes: i32): usize {
  const isCaptions = loadU32(data) == ATSC_IDENTIFIER && load<u8>(data, 4) == CAPTION_TYPE_CODE;
  return isCaptions ? ifWhole(data + 5, sizeBytes - 5) : 0;
}

/** Precondition: `ccData` is from one of the above, and `queue` has nothing pending. */
export function writeCaptions(queue: SampleQueue, timeUs: f64, ccData: usize): void {
  queue.write(timeUs, KEY_FRAME, ccData + CC_HEADER_BYTES, entryBytesOf(ccData));
}

function entryBytesOf(ccData: usize): i32 {
  return CAPTION_ENTRY_BYTES * ((<i32>load<u8>(ccData)) & COUNT_MASK);
}

function ifWhole(ccData: usize, sizeBytes: i32): usize {
  const entryBytes = entryBytesOf(ccData);
  return load<u8>(ccData) & PROCESS_BIT && entryBytes > 0 && CC_HEADER_BYTES + entryBytes <= sizeBytes ? ccData : 0;
}
