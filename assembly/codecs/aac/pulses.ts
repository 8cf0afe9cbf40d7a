import { BitReader } from '../../bits/bit-reader';
import { malformed } from '../audio-codec';
import { Bands } from './bands';
import { dequantise } from './codebooks';
import { IcsInfo } from './ics-info';
import { FRAME_LINES } from './syntax';

const MAX_PULSES = 4;

/** pulse_data, clause 4.6.3.3: amounts that were taken out of a few quantised lines, to code them more cheaply. */
export class Pulses {
  private count: i32 = 0;
  private readonly lines: StaticArray<i32> = new StaticArray<i32>(MAX_PULSES);
  private readonly amplitudes: StaticArray<i32> = new StaticArray<i32>(MAX_PULSES);

  /** Starts at pulse_data_present. */
  read(reader: BitReader, info: IcsInfo): bool {
    this.count = 0;
    if (!reader.readFlag()) return true;
    if (info.isShort) return malformed('it has pulses in short windows');
    this.count = reader.read(2) + 1;
    let line = i32(info.edges[min(reader.read(6), info.edges.length - 1)]);
    for (let i = 0; i < this.count; i++) {
      line += reader.read(5);
      this.lines[i] = line;
      this.amplitudes[i] = reader.read(4);
    }
    return line < FRAME_LINES || malformed('a pulse lies past the last line');
  }

  /** Pulses are rare, so it finds the quantised value again, rather than have every line kept in that form. */
  apply(info: IcsInfo, bands: Bands, spectrum: usize): void {
    for (let i = 0, band = 0; i < this.count; i++) {
      while (i32(info.edges[band + 1]) <= this.lines[i]) band++;
      if (band >= info.bandCount || !bands.hasCodedLines(band)) continue;
      const at = spectrum + (this.lines[i] << 2);
      const value = f64(load<f32>(at) / bands.gain(band));
      const magnitude = i32(nearest(sqrt(abs(value) * sqrt(abs(value))))) + this.amplitudes[i];
      store<f32>(at, dequantise(value > 0 ? magnitude : -magnitude) * bands.gain(band));
    }
  }
}
