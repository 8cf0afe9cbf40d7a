import { BitReader } from '../../../bits/bit-reader';
import { Pps, PPS_COUNT } from './pps';
import { Sps, SPS_COUNT } from './sps';

/** The last well-formed set of each id. A new one is read into a spare, so a damaged repeat does no harm. */
export class ParameterSets {
  private readonly spsById: StaticArray<Sps | null> = new StaticArray<Sps | null>(SPS_COUNT);
  private readonly ppsById: StaticArray<Pps | null> = new StaticArray<Pps | null>(PPS_COUNT);
  private spareSps: Sps = new Sps();
  private sparePps: Pps = new Pps();

  /** Returns the set, unless it is malformed. */
  readSps(bits: BitReader): Sps | null {
    const sps = this.spareSps;
    if (!sps.read(bits)) return null;
    const replaced = this.spsById[sps.id];
    this.spsById[sps.id] = sps;
    this.spareSps = replaced ? replaced : new Sps();
    for (let id = 0; id < PPS_COUNT; id++) {
      const pps = this.ppsById[id];
      if (pps && pps.spsId == sps.id) pps.revision = 0;
    }
    return sps;
  }

  /** Returns the set, unless it is malformed. */
  readPps(bits: BitReader): Pps | null {
    const pps = this.sparePps;
    if (!pps.read(bits)) return null;
    const replaced = this.ppsById[pps.id];
    this.ppsById[pps.id] = pps;
    this.sparePps = replaced ? replaced : new Pps();
    return pps;
  }

  ppsOf(id: i32): Pps | null {
    return id < PPS_COUNT ? this.ppsById[id] : null;
  }

  spsOf(pps: Pps): Sps | null {
    return this.spsById[pps.spsId];
  }
}
