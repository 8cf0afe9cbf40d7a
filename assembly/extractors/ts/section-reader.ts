// Sections, ITU-T H.222.0 clause 2.4.4.
import { loadU16, loadU32 } from '../../bits/big-endian';
import { ByteBuffer } from '../../bits/byte-buffer';
import { emit } from '../../host/env';
import { TsEvent } from './events';
import { PayloadReader, UNIT_START } from './payload-reader';

const HEADER_BYTES = 3;
export const CRC_BYTES = 4;
const CRC_POLYNOMIAL: u32 = 0x04c11db7;
const STUFFING = 0xff;

/** Puts sections together from their packets. */
export abstract class SectionReader extends PayloadReader {
  private readonly section: ByteBuffer = new ByteBuffer();
  private isInSync: bool = false;

  /** A whole section, from its table_id on. Nothing is checked yet. */
  protected abstract readSection(section: usize, sizeBytes: i32): void;

  consume(payload: usize, sizeBytes: i32, flags: i32): void {
    const end = payload + sizeBytes;
    if (flags & UNIT_START) {
      const first = payload + 1 + load<u8>(payload); // pointer_field
      if (first >= end) return this.interrupt(false);
      this.collect(payload + 1, first);
      this.section.sizeBytes = 0;
      this.isInSync = true;
      payload = first;
    }
    this.collect(payload, end);
  }

  interrupt(_isAtUnitStart: bool): void {
    this.isInSync = false;
  }

  reset(): void {
    this.isInSync = false;
  }

  private collect(at: usize, end: usize): void {
    const section = this.section;
    while (this.isInSync && at < end) {
      if (section.sizeBytes == 0 && load<u8>(at) == STUFFING) return this.interrupt(false);
      const sizeBytes = min(this.missingBytes(), <i32>(end - at));
      section.append(at, sizeBytes);
      at += sizeBytes;
      if (this.missingBytes() > 0) continue;
      this.readSection(section.start, section.sizeBytes);
      section.sizeBytes = 0;
    }
  }

  private missingBytes(): i32 {
    const section = this.section;
    const bodyBytes = section.sizeBytes < HEADER_BYTES ? 0 : loadU16(section.start + 1) & 0xfff;
    return HEADER_BYTES + bodyBytes - section.sizeBytes;
  }
}

/** Hands the host each sound section of a PAT or PMT that differs from the one before. */
export class TableReader extends SectionReader {
  private hasCrc: bool = false;
  private crc: u32 = 0;

  constructor(private readonly pid: i32) {
    super();
  }

  reset(): void {
    super.reset();
    this.hasCrc = false;
  }

  protected readSection(section: usize, sizeBytes: i32): void {
    if (sizeBytes < HEADER_BYTES + CRC_BYTES) return;
    // Joined files change a table without a new version number, so the CRC is what tells a change.
    const crc = loadU32(section + sizeBytes - CRC_BYTES);
    if ((this.hasCrc && crc == this.crc) || !hasValidCrc(section, sizeBytes)) return;
    this.hasCrc = true;
    this.crc = crc;
    emit(TsEvent.Table, this.pid, section, sizeBytes - CRC_BYTES);
  }
}

/** Annex A. Bit by bit, since few sections are new. */
export function hasValidCrc(section: usize, sizeBytes: i32): bool {
  let crc: u32 = u32.MAX_VALUE;
  for (let i = 0; i < sizeBytes; i++) {
    crc ^= (<u32>load<u8>(section + i)) << 24;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc >> 31 ? CRC_POLYNOMIAL : 0);
  }
  return crc == 0;
}
