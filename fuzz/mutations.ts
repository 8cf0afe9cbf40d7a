// Damage to bytes and to text.
import { join } from '../test/support/stream-bytes.js';

const MAX_EDITS = 8;
const SIGNATURE_BYTES = 12;
const MAX_RANGE_BYTES = 2048;
/** How far from a landmark its header's fields may lie. */
const HEADER_SPAN = { before: 4, bytes: 40 };

const EXTREME_NUMBERS = ['', '0', '-1', '1', '60', '0.0000001', '1e308', '1e999', 'NaN', '2147483648', '4294967296'];
EXTREME_NUMBERS.push('9007199254740993', '9'.repeat(30), '9'.repeat(400));

/** Each changes `bytes` at `at`, or returns new ones. `other` is another member of the corpus. */
const SAME_SIZE_EDITS = [
  (bytes, at, dice) => void (bytes[at] ^= 1 << dice.below(8)),
  (bytes, at, dice) => void (bytes[at] ^= 1 << dice.below(8)),
  (bytes, at, dice) => void (bytes[at] = dice.below(256)),
  (bytes, at, dice) => void (bytes[at] += dice.below(9) - 4),
  writeExtremeInteger,
  writeExtremeInteger,
  (bytes, at, dice) => void bytes.fill(dice.pick([0, 0xff, dice.below(256)]), at, at + rangeBytes(dice)),
  (bytes, at, dice) => {
    for (let end = Math.min(bytes.length, at + rangeBytes(dice)); at < end; at++) bytes[at] = dice.below(256);
  },
  (bytes, at, dice, other) => void bytes.set(rangeOf(other, dice).subarray(0, bytes.length - at), at),
];

const RESIZING_EDITS = [
  (bytes, at) => bytes.subarray(0, at),
  (bytes, at, dice) => join(bytes.subarray(0, at), bytes.subarray(at + rangeBytes(dice))),
  (bytes, at, dice) => join(bytes.subarray(0, at + rangeBytes(dice)), bytes.subarray(at)),
  (bytes, at, dice, other) => join(bytes.subarray(0, at), rangeOf(other, dice), bytes.subarray(at)),
  (bytes, at, dice, other) => join(bytes.subarray(0, at), other.subarray(dice.smallBelow(other.length))),
];

/** A damaged copy. `landmarks` are the offsets of headers. Most edits keep the size, so that offsets stay true. */
export function mutateBytes(original, dice, { other = original, landmarks = [] } = {}) {
  let bytes = new Uint8Array(original);
  const mayResize = dice.oneIn(3);
  for (let left = 1 + dice.smallBelow(MAX_EDITS); left > 0 && bytes.length; left--) {
    const edit = dice.pick(mayResize && dice.oneIn(2) ? RESIZING_EDITS : SAME_SIZE_EDITS);
    bytes = edit(bytes, offsetIn(bytes, landmarks, dice), dice, other) ?? bytes;
  }
  return bytes;
}

function offsetIn({ length }, landmarks, dice) {
  if (landmarks.length && dice.oneIn(2)) {
    const offset = dice.pick(landmarks) - HEADER_SPAN.before + dice.below(dice.below(HEADER_SPAN.bytes) + 8);
    if (offset >= 0 && offset < length) return offset;
  }
  if (dice.oneIn(8)) return length - 1 - dice.smallBelow(length);
  // A file without its signature gets no further than the sniffer.
  const start = landmarks.length && length > SIGNATURE_BYTES && !dice.oneIn(8) ? SIGNATURE_BYTES : 0;
  return start + (dice.oneIn(2) ? dice.below(length - start) : dice.smallBelow(length - start));
}

function writeExtremeInteger(bytes, at, dice) {
  const widthBytes = dice.pick([1, 2, 2, 3, 4, 4, 4, 8]);
  const top = 1n << BigInt(8 * widthBytes);
  const base = dice.pick([0n, 0n, top, top / 2n, top >> BigInt(dice.below(8 * widthBytes)), BigInt(bytes.length - at)]);
  const value = base + BigInt(dice.pick([0, 0, 0, -1, -1, 1, dice.below(33) - 16]));
  const isBigEndian = dice.oneIn(2);
  for (let i = 0; i < widthBytes; i++) {
    bytes[at + (isBigEndian ? widthBytes - 1 - i : i)] = Number((value >> BigInt(8 * i)) & 0xffn);
  }
}

function rangeBytes(dice) {
  return 1 + dice.smallBelow(MAX_RANGE_BYTES);
}

function rangeOf(bytes, dice) {
  const start = dice.below(bytes.length);
  return bytes.subarray(start, start + rangeBytes(dice));
}

/** Each gives what stands in place of a match of its pattern. */
const TEXT_EDITS = [
  [/\d+(\.\d+)?/g, (dice) => dice.pick(EXTREME_NUMBERS)],
  [/\d+/g, (dice) => dice.pick(EXTREME_NUMBERS)],
  [/\w+/g, (dice) => dice.pick(['', 'constructor', '__proto__', '%', '&#x110000;', '$', '\0'])],
  [/\w+/g, (dice, _, others) => dice.pick(others)],
  [/ ?[\w:-]+=("[^"]*"|[^,\s]*)/g, (dice, _, others) => (dice.oneIn(2) ? '' : dice.pick(others))],
  [/"[^"]*"/g, (dice, _, others) => dice.pick(others)],
  [/.*\n/g, (dice, line, others) => dice.pick(['', line + line, line + dice.pick(others)])],
  [/<[^>]*>|\W/g, (dice, mark) => mark.repeat(dice.smallBelow(500))],
];

/** Mostly damage that keeps the syntax, so that it reaches the code behind the tokeniser. */
export function mutateText(original, dice, { other }) {
  if (dice.oneIn(5)) return mutateBytes(original, dice, { other });
  let text = Buffer.from(original).toString();
  for (let left = 1 + dice.smallBelow(MAX_EDITS); left > 0; left--) {
    const [pattern, replace] = dice.pick(TEXT_EDITS);
    const match = dice.pick([...text.matchAll(pattern)]);
    if (!match) continue;
    const replacement = replace(dice, match[0], Buffer.from(other).toString().match(pattern) ?? ['']);
    text = text.slice(0, match.index) + replacement + text.slice(match.index + match[0].length);
  }
  return join(dice.oneIn(20) ? Buffer.from(`\ufeff${text}`, 'utf16le') : text);
}
