import { loadU16 } from '../../bits/big-endian';
import { BitReader } from '../../bits/bit-reader';
import { malformed } from '../audio-codec';
import { FrameHeader, HEADER_BYTES } from './header';

const POLYNOMIAL = 0x8005;

/** The CRC of clause 2.4.3.1. Some encoders get it wrong in every frame, so it counts only once it has matched. */
export class Checksum {
  isTrusted: bool = false;

  /** Precondition: `reader` spans the frame, and has read just the protected bits, without an overrun. */
  verify(header: FrameHeader, reader: BitReader): bool {
    if (!header.hasChecksum) return true;
    const frame = reader.start;
    const ofHeader = update(0xffff, frame, 16, 8 * HEADER_BYTES);
    const isMatch = update(ofHeader, frame, 8 * header.sizeBytes, reader.positionBits) == loadU16(frame + HEADER_BYTES);
    if (isMatch) this.isTrusted = true;
    return isMatch || !this.isTrusted || malformed('its checksum is wrong');
  }
}

function update(crc: i32, bytes: usize, fromBit: i32, toBit: i32): i32 {
  for (let at = fromBit; at < toBit; at++) {
    const feedback = ((crc >> 15) ^ (i32(load<u8>(bytes + (at >> 3))) >> (~at & 7))) & 1;
    crc = (crc << 1) ^ (-feedback & POLYNOMIAL);
  }
  return crc & 0xffff;
}
