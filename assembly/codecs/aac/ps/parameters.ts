import { BitReader } from '../../../bits/bit-reader';
import { Borders } from '../sbr/borders';
import { DeltaCode } from '../sbr/delta-code';
import { addressOf, clear, FRAME_SLOTS } from '../sbr/subbands';
import {
  BAND_COUNTS,
  ENVELOPE_COUNTS,
  PARAMETER_CODES,
  PHASE_BAND_COUNTS,
  SOURCES_OF_20,
  SOURCES_OF_34,
} from './tables.generated';

export const MAX_BANDS = 34;
/** Four may be sent, and one more holds them to the frame's end. */
const MAX_ENVELOPES = 5;
/** Modes from this one have fine IID steps, or the second kind of mixing. */
const FIRST_FINE_MODE = 3;
const PHASE_EXTENSION = 0;

enum Kind {
  COARSE_IID = 0,
  FINE_IID = 1,
  ICC = 2,
  IPD = 3,
  OPD = 4,
}

const codes = DeltaCode.fromRows(PARAMETER_CODES);

/** The indices of one parameter, by envelope and band. */
export class Parameter {
  /** 10, 20 or 34. Phases are sent for the lower half only. */
  resolution: i32 = 20;
  /** The first row is the last envelope of the frame before. */
  private readonly rows: StaticArray<i8> = new StaticArray<i8>((1 + MAX_ENVELOPES) * MAX_BANDS);

  clear(): void {
    clear(this.rows);
  }

  copy(toEnvelope: i32, fromEnvelope: i32): void {
    const first = addressOf(this.rows) + MAX_BANDS;
    memory.copy(first + toEnvelope * MAX_BANDS, first + fromEnvelope * MAX_BANDS, MAX_BANDS);
  }

  /** Values are kept in range, since differences from a frame that was not decoded may lead anywhere. */
  read(reader: BitReader, envelope: i32, kind: Kind, count: i32): void {
    const isTimeCoded = reader.readFlag();
    const code = codes[2 * kind + i32(isTimeCoded)];
    const highest = kind == Kind.FINE_IID ? 15 : 7;
    const lowest = kind == Kind.ICC ? 0 : -highest;
    const row = (1 + envelope) * MAX_BANDS;
    for (let band = 0, index = 0; band < count; band++) {
      index = (isTimeCoded ? this.rows[row - MAX_BANDS + band] : index) + code.read(reader);
      index = kind >= Kind.IPD ? index & 7 : max(lowest, min(index, highest));
      this.rows[row + band] = i8(index);
    }
    this.rows.fill(0, row + count, row + MAX_BANDS);
  }

  /** The index for `band` out of `bandCount`, which is 20 or 34. Clause 8.6.4.6.1. */
  at(envelope: i32, band: i32, bandCount: i32): i32 {
    const row = (1 + envelope) * MAX_BANDS;
    const shift = i32(this.resolution == 10);
    if ((bandCount == MAX_BANDS) == (this.resolution == MAX_BANDS)) return this.rows[row + (band >> shift)];
    const sources = sourcesOf(band, bandCount);
    let sum = 0;
    for (let i = 0; i < sources.length; i++) sum += this.rows[row + (i32(sources[i]) >> shift)];
    return sum / sources.length;
  }
}

/** The bands of the other resolution whose mean is `band` out of `bandCount`. */
export function sourcesOf(band: i32, bandCount: i32): StaticArray<u8> {
  return (bandCount == MAX_BANDS ? SOURCES_OF_34 : SOURCES_OF_20)[band];
}

/** ps_data, clause 8.4. */
export class StereoParameters {
  /** Nothing can be read without one. */
  hasHeader: bool = false;
  /** In slots. Each envelope's values are reached in its last slot. */
  readonly envelopes: Borders = new Borders();
  readonly iid: Parameter = new Parameter();
  readonly icc: Parameter = new Parameter();
  readonly ipd: Parameter = new Parameter();
  readonly opd: Parameter = new Parameter();
  hasPhases: bool = false;
  has34Bands: bool = false;
  private hasIid: bool = false;
  private hasIcc: bool = false;
  private hasExtension: bool = false;
  private iidMode: i32 = 0;
  private iccMode: i32 = 0;

  get hasFineIid(): bool {
    return this.iidMode >= FIRST_FINE_MODE;
  }

  /** Mixing procedure Rb, not Ra. */
  get mixesByRotation(): bool {
    return this.iccMode >= FIRST_FINE_MODE;
  }

  reset(): void {
    this.hasHeader = this.has34Bands = this.hasPhases = false;
    this.iidMode = this.iccMode = 0;
    this.envelopes.start(0);
    this.iid.clear();
    this.icc.clear();
    this.ipd.clear();
    this.opd.clear();
  }

  /** After invalid data, it waits for another header. */
  read(reader: BitReader, endBits: i32): bool {
    const hasHeader = reader.readFlag();
    if (!hasHeader && !this.hasHeader) return true;
    if ((!hasHeader || this.readHeader(reader)) && this.readFrame(reader) && reader.positionBits <= endBits)
      return true;
    this.reset();
    return false;
  }

  /** Holds the last values to the end of the frame, also where it had no data. */
  completeFrame(): void {
    if (this.envelopes.last == FRAME_SLOTS) return;
    this.copyEnvelope(this.envelopes.count, this.envelopes.count - 1);
    this.envelopes.add(FRAME_SLOTS);
  }

  /** Makes the last envelope the base of the next frame. */
  leaveFrame(): void {
    this.copyEnvelope(-1, this.envelopes.count - 1);
    this.envelopes.start(0);
  }

  private copyEnvelope(to: i32, source: i32): void {
    this.iid.copy(to, source);
    this.icc.copy(to, source);
    this.ipd.copy(to, source);
    this.opd.copy(to, source);
  }

  private readHeader(reader: BitReader): bool {
    this.hasIid = reader.readFlag();
    if (this.hasIid) this.iidMode = reader.read(3);
    this.hasIcc = reader.readFlag();
    if (this.hasIcc) this.iccMode = reader.read(3);
    this.hasExtension = reader.readFlag();
    if (max(this.iidMode, this.iccMode) >= BAND_COUNTS.length) return false;
    this.iid.resolution = this.ipd.resolution = this.opd.resolution = BAND_COUNTS[this.iidMode];
    this.icc.resolution = BAND_COUNTS[this.iccMode];
    const finest = max(this.hasIid ? this.iid.resolution : 0, this.hasIcc ? this.icc.resolution : 0);
    if (finest) this.has34Bands = finest == MAX_BANDS;
    if (!this.hasIid) this.iid.clear();
    if (!this.hasIcc) this.icc.clear();
    this.hasHeader = true;
    return true;
  }

  private readFrame(reader: BitReader): bool {
    const isVariable = reader.readFlag();
    const count = i32(ENVELOPE_COUNTS[i32(isVariable)][reader.read(2)]);
    this.envelopes.start(0);
    for (let i = 1; i <= count; i++) {
      const end = isVariable ? reader.read(5) + 1 : (i * FRAME_SLOTS) / count;
      if (end < this.envelopes.last) return false;
      this.envelopes.add(end);
    }
    const iidKind = this.hasFineIid ? Kind.FINE_IID : Kind.COARSE_IID;
    for (let i = 0; this.hasIid && i < count; i++) this.iid.read(reader, i, iidKind, this.iid.resolution);
    for (let i = 0; this.hasIcc && i < count; i++) this.icc.read(reader, i, Kind.ICC, this.icc.resolution);
    this.hasPhases = false;
    if (this.hasExtension && !this.readExtension(reader)) return false;
    if (this.hasPhases) return true;
    this.ipd.clear();
    this.opd.clear();
    return true;
  }

  private readExtension(reader: BitReader): bool {
    let sizeBytes = reader.read(4);
    if (sizeBytes == 15) sizeBytes += reader.read(8);
    const endBits = reader.positionBits + 8 * sizeBytes;
    this.hasPhases = sizeBytes > 0 && reader.read(2) == PHASE_EXTENSION && reader.readFlag();
    for (let i = 0; this.hasPhases && i < this.envelopes.count; i++) {
      this.ipd.read(reader, i, Kind.IPD, PHASE_BAND_COUNTS[this.iidMode]);
      this.opd.read(reader, i, Kind.OPD, PHASE_BAND_COUNTS[this.iidMode]);
    }
    if (reader.positionBits > endBits) return false;
    reader.positionBits = endBits;
    return true;
  }
}
