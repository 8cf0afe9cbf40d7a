// AAC in LATM within an AudioSyncStream, ISO/IEC 14496-3 clauses 1.7.2 and 1.7.3.
import { loadU24 } from '../../../bits/big-endian';
import { BitReader } from '../../../bits/bit-reader';
import { ByteBuffer } from '../../../bits/byte-buffer';
import { SyncFrameReader } from './sync-frame-reader';

const HEADER_BYTES = 3;
const SYNC = 0x2b7;
const LENGTH_BITS = 13;
/** Enough for an AudioSpecificConfig with the longest program config element. */
const MAX_CONFIG_BYTES = 336;
const VECTOR_BYTES = 16;

const bits = new BitReader();
const alignedConfig = new ByteBuffer();

/**
 * Reads one program of one layer, as broadcasts have it. A sample is a payload, moved to a byte boundary. Its
 * configuration starts with an AudioSpecificConfig, and the host answers with the bits that this takes.
 */
export class LatmReader extends SyncFrameReader {
  /** Zero until there is a usable StreamMuxConfig. */
  private subFrameCount: i32 = 0;
  private readonly audioConfig: ByteBuffer = new ByteBuffer();
  private audioConfigBits: i32 = 0;

  protected frameSizeAt(header: usize): i32 {
    const word = loadU24(header);
    return word >> LENGTH_BITS == SYNC ? HEADER_BYTES + (word & ((1 << LENGTH_BITS) - 1)) : 0;
  }

  protected readFrame(frame: usize, sizeBytes: i32): void {
    bits.reset(frame, sizeBytes);
    bits.skip(8 * HEADER_BYTES);
    if (!bits.readFlag() && !this.readMuxConfig()) return; // useSameStreamMux
    for (let index = 0; index < this.subFrameCount; index++) {
      const payloadBytes = readPayloadLength();
      if (payloadBytes == 0 || 8 * payloadBytes > bits.bitsLeft) return;
      const payload = frame + (bits.positionBits >> 3);
      shiftLeft(payload, payload, payloadBytes, bits.positionBits & 7);
      bits.skip(8 * payloadBytes);
      this.skip(<i32>(payload - this.data.pendingStart));
      this.commitFrame(payloadBytes, this.frameDurationUs);
    }
  }

  /** A configuration that is damaged or beyond us costs its frame, and leaves the last one in force. */
  private readMuxConfig(): bool {
    const isVersion1 = bits.readFlag();
    if (isVersion1) {
      if (bits.readFlag()) return false; // audioMuxVersionA
      readValue(); // taraBufferFullness
    }
    const hasSameTimeFraming = bits.readFlag();
    const subFrameCount = bits.read(6) + 1;
    if (!hasSameTimeFraming || bits.read(4 + 3) != 0) return false; // numProgram, numLayer
    const statedBits = isVersion1 ? <i32>min<u32>(readValue(), 8 << LENGTH_BITS) : 0;
    if (!this.readAudioConfig()) return false;
    bits.skip(max(statedBits, this.audioConfigBits));
    if (bits.read(3) != 0) return false; // frameLengthType
    bits.skip(8); // latmBufferFullness
    if (bits.readFlag()) skipOtherDataLength(isVersion1);
    if (bits.readFlag()) bits.skip(8); // crcCheckSum
    if (bits.isOverrun) return false;
    this.subFrameCount = subFrameCount;
    return true;
  }

  /** Most frames repeat the configuration, and its length is not stated, so the known one is tried first. */
  private readAudioConfig(): bool {
    const known = this.audioConfig;
    const knownBits = this.audioConfigBits;
    if (knownBits > 0 && knownBits <= bits.bitsLeft) {
      if (memory.compare(alignNextBits(knownBits), known.start, known.sizeBytes) == 0) return true;
    }
    const availableBytes = min(bits.bitsLeft >> 3, MAX_CONFIG_BYTES);
    if (availableBytes <= 0) return false;
    const configBits = this.reportConfig(alignNextBits(8 * availableBytes), availableBytes);
    if (configBits == 0) return false;
    this.audioConfigBits = configBits;
    known.sizeBytes = 0;
    known.append(alignNextBits(configBits), (configBits + 7) >> 3);
    return true;
  }
}

/** A copy, filled up with zeros, that lasts until the next. Precondition: `countBits` are left, and at least one. */
function alignNextBits(countBits: i32): usize {
  const sizeBytes = (countBits + 7) >> 3;
  const target = alignedConfig.reserve(sizeBytes);
  shiftLeft(target, bits.start + (bits.positionBits >> 3), sizeBytes, bits.positionBits & 7);
  const last = target + sizeBytes - 1;
  store<u8>(last, (<i32>load<u8>(last)) & (0xff << (-countBits & 7)));
  return target;
}

/** Precondition: one byte after the source may be read, and the target is the source or apart from it. */
function shiftLeft(target: usize, source: usize, sizeBytes: i32, shiftBits: i32): void {
  let i = 0;
  for (; shiftBits > 0 && i + VECTOR_BYTES <= sizeBytes; i += VECTOR_BYTES) {
    const high = i8x16.shl(v128.load(source + i), shiftBits);
    v128.store(target + i, v128.or(high, i8x16.shr_u(v128.load(source + i, 1), 8 - shiftBits)));
  }
  for (; i < sizeBytes; i++) {
    const pair = ((<i32>load<u8>(source + i)) << 8) | load<u8>(source + i, 1);
    store<u8>(target + i, pair >> (8 - shiftBits));
  }
}

/** LatmGetValue. */
function readValue(): u32 {
  return bits.readLong(8 * (bits.read(2) + 1));
}

function skipOtherDataLength(isVersion1: bool): void {
  if (isVersion1) readValue();
  else while (bits.read(1 + 8) >> 8 && !bits.isOverrun);
}

function readPayloadLength(): i32 {
  let sizeBytes = 0;
  let part: i32;
  do sizeBytes += part = bits.read(8);
  while (part == 0xff && !bits.isOverrun);
  return sizeBytes;
}
