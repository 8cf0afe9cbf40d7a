// spectral_data, clause 4.6.3. Huffman decoding, inverse quantisation and scaling happen in one pass.
import { BitReader } from '../../bits/bit-reader';
import { HuffmanTable, LENGTH_MASK, SYMBOL_SHIFT } from '../../bits/huffman';
import { malformed } from '../audio-codec';
import { Bands } from './bands';
import { CODEBOOKS, dequantise, ESCAPE_FLAG, ESCAPE_MAGNITUDE, LINE_VALUES, OFFSET_SHIFT } from './codebooks';
import { IcsInfo } from './ics-info';
import { Codebook, FRAME_BYTES, SHORT_BYTES } from './syntax';

const MAX_ESCAPE_PREFIX = 8;
const MAX_MAGNITUDE = 8191;
const ESCAPE_ENTRY = ESCAPE_FLAG << SYMBOL_SHIFT;
const ESCAPE_VALUE = dequantise(ESCAPE_MAGNITUDE);
/** These move the bits after a codeword to their place in a byte offset: 4 bits times 16 bytes, and 2 times 8. */
const QUAD_SIGN_SHIFT = 56;
const PAIR_SIGN_SHIFT = 59;

/** Dequantised magnitudes, each worked out when it is first needed. */
const magnitudes = memory.data(4 * (MAX_MAGNITUDE + 1), 4);

/** Writes all lines of `spectrum`. Those of bands without coded lines are 0. */
export function readSpectrum(reader: BitReader, info: IcsInfo, bands: Bands, spectrum: usize): bool {
  memory.fill(spectrum, 0, FRAME_BYTES);
  for (let band = 0; band < info.bandCount; band++) {
    if (!bands.hasCodedLines(band)) continue;
    const number = bands.codebook(band);
    const codebook = unchecked(CODEBOOKS[number - 1]);
    const root = codebook.table.root;
    const sizeBytes = info.sizeBytes(band);
    const gain = f32x4.splat(bands.gain(band));
    for (let at = spectrum + info.startByte(band), end = spectrum + info.endByte(band); at < end; at += SHORT_BYTES) {
      if (number <= Codebook.LAST_QUAD) Lines.readQuads(reader, root, codebook.signMask, gain, at, at + sizeBytes);
      else if (!Lines.readPairs(reader, root, codebook.signMask, gain, at, at + sizeBytes)) return false;
    }
  }
  return true;
}

// A shift uses only the low 6 bits of its count, so an entry serves as its length, and a symbol as its sign bit count.
class Lines {
  @inline static readQuads(reader: BitReader, root: usize, signMask: usize, gain: v128, at: usize, end: usize): void {
    let position = reader.positionBits;
    do {
      const bits = BitReader.longWordAt(reader.start, reader.sizeBytes, position);
      const entry = HuffmanTable.lookUp(root, bits);
      const signs = usize((bits << u64(entry)) >> QUAD_SIGN_SHIFT) & signMask;
      v128.store(at, f32x4.mul(v128.load(Lines.offsetOf(entry) + signs, LINE_VALUES), gain));
      position += Lines.bitCountOf(entry);
      at += 16;
    } while (at < end);
    reader.positionBits = position;
  }

  /** Takes two codewords at a time, which with their signs are at most 34 bits. */
  @inline static readPairs(reader: BitReader, root: usize, signMask: usize, gain: v128, at: usize, end: usize): bool {
    let position = reader.positionBits;
    do {
      let bits = BitReader.longWordAt(reader.start, reader.sizeBytes, position);
      const first = HuffmanTable.lookUp(root, bits);
      bits <<= u64(first);
      const firstLines = Lines.offsetOf(first) + (usize(bits >> PAIR_SIGN_SHIFT) & signMask);
      bits <<= u64(first >> SYMBOL_SHIFT);
      const second = HuffmanTable.lookUp(root, bits);
      const secondLines = Lines.offsetOf(second) + (usize((bits << u64(second)) >> PAIR_SIGN_SHIFT) & signMask);
      let lines: v128;
      if ((first | second) & ESCAPE_ENTRY) {
        reader.positionBits = position;
        if (!readEscapedPair(reader, root, signMask, at) || !readEscapedPair(reader, root, signMask, at + 8))
          return false;
        position = reader.positionBits;
        lines = v128.load(at);
      } else {
        lines = v128.load64_lane(secondLines, v128.load64_zero(firstLines, LINE_VALUES), 1, LINE_VALUES);
        position += Lines.bitCountOf(first + second);
      }
      v128.store(at, f32x4.mul(lines, gain));
      at += 16;
    } while (at < end);
    reader.positionBits = position;
    return true;
  }

  /** Precondition: the entry has no escape flag. */
  @inline static offsetOf(entry: i32): usize {
    return entry >>> (SYMBOL_SHIFT + OFFSET_SHIFT);
  }

  /** Of the codeword and its signs. It also works on the sum of two entries. */
  @inline static bitCountOf(entry: i32): i32 {
    return (entry + (entry >> SYMBOL_SHIFT)) & LENGTH_MASK;
  }
}

/** Writes two lines without their gain. The codeword, its signs and two escape sequences are at most 56 bits. */
function readEscapedPair(reader: BitReader, root: usize, signMask: usize, target: usize): bool {
  let bits = reader.peekLongWord();
  const entry = HuffmanTable.lookUp(root, bits);
  const lines = Lines.offsetOf(entry & ~ESCAPE_ENTRY) + (usize((bits << u64(entry)) >> PAIR_SIGN_SHIFT) & signMask);
  let bitCount = Lines.bitCountOf(entry);
  bits <<= u64(bitCount);
  for (let at: usize = 0; at < 8; at += 4) {
    let line = load<f32>(lines + at, LINE_VALUES);
    if (abs(line) == ESCAPE_VALUE) {
      const prefixBits = i32(clz(~bits));
      if (prefixBits > MAX_ESCAPE_PREFIX) return malformed('a spectral line is out of range');
      const wordBits = prefixBits + 4;
      bits <<= u64(prefixBits + 1);
      line = copysign(dequantiseMagnitude((1 << wordBits) + i32(bits >> u64(64 - wordBits))), line);
      bits <<= u64(wordBits);
      bitCount += prefixBits + 1 + wordBits;
    }
    store<f32>(target + at, line);
  }
  reader.skip(bitCount);
  return true;
}

function dequantiseMagnitude(magnitude: i32): f32 {
  const known = magnitudes + (magnitude << 2);
  if (!load<i32>(known)) store<f32>(known, dequantise(magnitude));
  return load<f32>(known);
}
