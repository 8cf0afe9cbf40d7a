// Transport packets, ITU-T H.222.0 clause 2.4.3.
import { loadU32 } from '../../bits/big-endian';
import { Parser } from '../parser';
import { PACKET_BYTES, strideAt, SYNC_BYTE, SYNC_LOOKAHEAD_BYTES } from './packet-sync';
import { PayloadReader, RANDOM_ACCESS_POINT, STUFFED, UNIT_START } from './payload-reader';

const PID_COUNT = 8192;
const HEADER_BYTES = 4;
/** In the header, as one word. */
const ERROR_BIT = 0x800000;
const UNIT_START_BIT = 0x400000;
const SCRAMBLING_BITS = 0xc0;
const ADAPTATION_BIT = 0x20;
const PAYLOAD_BIT = 0x10;
const COUNTER_BITS = 0xf;
/** In the adaptation field's flags. */
const DISCONTINUITY_BIT = 0x80;
const RANDOM_ACCESS_BIT = 0x40;

/** Finds packets, checks their continuity, and gives each payload to the reader of its PID. */
export class TsParser extends Parser {
  scrambledCount: i32 = 0;
  /** Ends the window that is being parsed, behind the current packet. */
  mustStop: bool = false;
  private readonly readersByPid: StaticArray<PayloadReader | null> = new StaticArray<PayloadReader | null>(PID_COUNT);
  private readonly readers: PayloadReader[] = [];
  private isInSync: bool = false;
  private strideBytes: i32 = PACKET_BYTES;

  /** Without `mindsGaps`, a gap in the continuity counter is not taken for a loss. */
  constructor(private readonly mindsGaps: bool) {
    super();
  }

  /** Precondition: `pid` has 13 bits, and `reader` has no other PID. */
  setReader(pid: i32, reader: PayloadReader | null): void {
    const old = this.readersByPid[pid];
    if (old) this.readers.splice(this.readers.indexOf(old), 1);
    if (reader) this.readers.push(reader);
    this.readersByPid[pid] = reader;
  }

  /** The next window may start at any byte. */
  reset(): void {
    this.isInSync = false;
    for (let i = 0; i < this.readers.length; i++) {
      this.readers[i].hasCounter = false;
      this.readers[i].reset();
    }
  }

  parse(data: usize, sizeBytes: i32, position: i64, isLast: bool): i64 {
    const end = data + sizeBytes;
    let at = data;
    this.mustStop = false;
    do {
      if (!this.isInSync) at = this.findSync(at, end, isLast);
      if (!this.isInSync) break;
      at = this.readPackets(at, end, isLast);
    } while (!this.isInSync);

    if (this.mustStop && at < end) isLast = false;
    if (isLast && this.isInSync && at + HEADER_BYTES <= end) this.readCutPacket(loadU32(at));
    for (let i = 0; i < this.readers.length; i++) this.readers[i].flush(isLast);
    this.wantedBytes = this.isInSync ? this.strideBytes : SYNC_LOOKAHEAD_BYTES;
    return position + <i64>((isLast ? end : min(at, end)) - data);
  }

  private findSync(at: usize, end: usize, isLast: bool): usize {
    const neededBytes = isLast ? PACKET_BYTES : SYNC_LOOKAHEAD_BYTES;
    for (; at + neededBytes <= end; at++) {
      const strideBytes = strideAt(at, end, this.strideBytes);
      if (strideBytes == 0) continue;
      this.strideBytes = strideBytes;
      this.isInSync = true;
      break;
    }
    return at;
  }

  private readPackets(at: usize, end: usize, isLast: bool): usize {
    const first = at;
    const strideBytes = this.strideBytes;
    const neededBytes = isLast ? PACKET_BYTES : strideBytes;
    for (; at + neededBytes <= end && !this.mustStop; at += strideBytes) {
      if (load<u8>(at) != SYNC_BYTE) {
        this.isInSync = false;
        // Where the stride shrinks, the next packet has begun already.
        return at > first ? at - strideBytes + PACKET_BYTES : at;
      }
      const header = loadU32(at);
      const reader = this.readerOf(header);
      if (reader && (header & (ERROR_BIT | PAYLOAD_BIT)) == PAYLOAD_BIT) this.readPacket(at, header, reader);
    }
    return at;
  }

  /** A packet that is passed over shows as a gap in the counter. */
  @inline private readPacket(packet: usize, header: u32, reader: PayloadReader): void {
    let flags = header & UNIT_START_BIT ? UNIT_START : 0;
    let payloadOffset = HEADER_BYTES;
    let fieldFlags = 0;
    if (header & ADAPTATION_BIT) {
      const fieldBytes = <i32>load<u8>(packet, HEADER_BYTES);
      payloadOffset += 1 + fieldBytes;
      if (payloadOffset > PACKET_BYTES) return;
      if (fieldBytes > 0) fieldFlags = load<u8>(packet, HEADER_BYTES + 1);
      if (fieldFlags & RANDOM_ACCESS_BIT) flags |= RANDOM_ACCESS_POINT;
      if (fieldFlags == 0 || load<u8>(packet + payloadOffset - 1) == 0xff) flags |= STUFFED;
    }
    if (header & SCRAMBLING_BITS) {
      this.scrambledCount++;
      return;
    }

    // Joined files repeat a counter by chance, and some muxers never move it, so a duplicate must also look the same.
    const fingerprint = load<u64>(packet, 16) ^ rotl(load<u64>(packet, PACKET_BYTES - 8), 1);
    const step = (header - reader.counter) & COUNTER_BITS;
    if (step != 1 && reader.hasCounter && !(fieldFlags & DISCONTINUITY_BIT)) {
      if (step == 0 && fingerprint == reader.fingerprint) return;
      if (step != 0 && this.mindsGaps) reader.interrupt((flags & UNIT_START) != 0);
    }
    reader.hasCounter = true;
    reader.counter = header & COUNTER_BITS;
    reader.fingerprint = fingerprint;
    if (payloadOffset < PACKET_BYTES) reader.consume(packet + payloadOffset, PACKET_BYTES - payloadOffset, flags);
  }

  /** The input ends within this packet, so the unit that it continues is not whole. */
  private readCutPacket(header: u32): void {
    const reader = this.readerOf(header);
    if (reader && header >> 24 == SYNC_BYTE && !(header & UNIT_START_BIT)) reader.interrupt(false);
  }

  @inline private readerOf(header: u32): PayloadReader | null {
    return unchecked(this.readersByPid[(header >> 8) & (PID_COUNT - 1)]);
  }
}
