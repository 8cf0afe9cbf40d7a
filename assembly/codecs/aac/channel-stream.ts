import { BitReader } from '../../bits/bit-reader';
import { malformed } from '../audio-codec';
import { Bands } from './bands';
import { IcsInfo } from './ics-info';
import { NoiseSource } from './noise';
import { Pulses } from './pulses';
import { readSpectrum } from './spectrum';
import { FRAME_LINES } from './syntax';
import { Tns } from './tns';

const NO_INFO = new IcsInfo();

/** individual_channel_stream, clause 4.4.2.7: one frame of one channel. It keeps nothing from frame to frame. */
export class ChannelStream {
  readonly ownInfo: IcsInfo = new IcsInfo();
  /** Its own, or the one that its pair shares. */
  info: IcsInfo = NO_INFO;
  readonly bands: Bands = new Bands();
  readonly tns: Tns = new Tns();
  private readonly pulses: Pulses = new Pulses();
  private readonly lines: StaticArray<f32> = new StaticArray<f32>(FRAME_LINES);

  /** Short windows follow each other in it. */
  @inline get spectrum(): usize {
    return changetype<usize>(this.lines);
  }

  /** Leaves the spectrum as it is before stereo processing and TNS. */
  read(reader: BitReader, rateIndex: i32, noise: NoiseSource, commonInfo: IcsInfo | null): bool {
    const globalGain = reader.read(8);
    const info = commonInfo ? commonInfo : this.ownInfo;
    const bands = this.bands;
    this.info = info;
    if (!commonInfo && !info.read(reader, rateIndex)) return false;
    if (!bands.readSections(reader, info) || !bands.readGains(reader, info.bandCount, globalGain)) return false;
    if (!this.pulses.read(reader, info) || !this.tns.read(reader, info)) return false;
    if (reader.readFlag()) return malformed('it uses gain control, which AAC-LC lacks');
    if (!readSpectrum(reader, info, bands, this.spectrum)) return false;
    this.pulses.apply(info, bands, this.spectrum);
    noise.fillBands(info, bands, this.spectrum);
    return true;
  }
}
