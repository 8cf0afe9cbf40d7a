// Exponents, clause 7.1.3.
import { BitReader } from '../../bits/bit-reader';
import { malformed } from '../audio-codec';
import { Channel } from './channel';

/** The other strategies, from 1 to 3, share an exponent among 1, 2 and 4 lines. */
export const REUSE = 0;
const MAX_EXPONENT: u32 = 24;
const GROUP_BITS = 7;
/** A group is three differences from -2 to 2, as digits in base 5. */
const GROUP_CODES: u32 = 125;
const EACH_BYTE: u32 = 0x01010101;

/** Precondition: the channel's lines are set, and its strategy is not `REUSE`. */
export function readExponents(reader: BitReader, channel: Channel): bool {
  const runLines = 1 << (channel.exponentStrategy - 1);
  let at = changetype<usize>(channel.exponents) + channel.startLine;
  const end = changetype<usize>(channel.exponents) + channel.endLine;
  let exponent: u32 = reader.read(4);
  // In the coupling channel the first is only a reference.
  if (channel.startLine > 0) exponent <<= 1;
  else store<u8>(at++, exponent);

  for (; at < end; at += 3 * runLines) {
    const code: u32 = reader.read(GROUP_BITS);
    const first = exponent + code / 25 - 2;
    const second = first + ((code / 5) % 5) - 2;
    exponent = second + (code % 5) - 2;
    if (code >= GROUP_CODES || max(max(first, second), exponent) > MAX_EXPONENT) {
      return malformed('an exponent is out of range');
    }
    // Each store covers the longest run, and the next one overwrites the excess.
    store<u32>(at, first * EACH_BYTE);
    store<u32>(at + runLines, second * EACH_BYTE);
    store<u32>(at + 2 * runLines, exponent * EACH_BYTE);
  }
  channel.isStale = true;
  return true;
}
