import { BitReader } from '../../bits/bit-reader';
import { malformed, overLimit, unsupported } from '../audio-codec';
import { ChannelLayout } from './channel-layout';
import { LOWEST_RATES, SAMPLE_RATES } from './tables.generated';

enum ObjectType {
  LC = 2,
  SBR = 5,
  PS = 29,
}

/** What a configuration says of SBR or PS. Where it says nothing, the frames tell. */
export enum Signal {
  UNSTATED = 0,
  ABSENT = 1,
  PRESENT = 2,
}

const SBR_SYNC_WORD = 0x2b7;
const PS_SYNC_WORD = 0x548;
const EXPLICIT_RATE_INDEX = 15;
const CONFIGURATION_22_2 = 13;

/** AudioSpecificConfig and GASpecificConfig, clauses 1.6.2.1 and 4.4.1. */
export class StreamConfig {
  /** Of the core, beneath any SBR. */
  sampleRate: i32 = 0;
  /** Chooses the band tables. */
  rateIndex: i32 = 0;
  /** With 0, a program config gives the layout, here or in a frame. */
  channelConfiguration: i32 = 0;
  sbr: Signal = Signal.UNSTATED;
  ps: Signal = Signal.UNSTATED;
  /** SBR leaves the rate that of the core. */
  isDownsampled: bool = false;

  clear(): void {
    this.channelConfiguration = 0;
    this.sbr = this.ps = Signal.UNSTATED;
    this.isDownsampled = false;
  }

  read(reader: BitReader, layout: ChannelLayout): bool {
    let objectType = reader.read(5);
    const sampleRate = readSampleRate(reader);
    this.channelConfiguration = reader.read(4);
    if (objectType == ObjectType.SBR || objectType == ObjectType.PS) {
      this.readSbrRate(reader, sampleRate);
      if (objectType == ObjectType.PS) this.ps = Signal.PRESENT;
      objectType = reader.read(5);
    }
    const hasShortFrames = reader.readFlag();
    if (reader.isOverrun) return malformed('its configuration is cut short');
    if (objectType != ObjectType.LC) return unsupported('its object type is not AAC-LC');
    if (hasShortFrames) return unsupported('its frames have 960 samples');
    if (reader.readFlag()) reader.skip(14); // coreCoderDelay
    reader.skip(1); // extensionFlag
    if (!this.setSampleRate(sampleRate) || !this.readLayout(reader, layout)) return false;
    if (this.sbr == Signal.UNSTATED) this.readSyncExtension(reader);
    return true;
  }

  setSampleRate(sampleRate: i32): bool {
    if (sampleRate <= 0) return malformed('it has no valid sample rate');
    this.sampleRate = sampleRate;
    this.rateIndex = 0;
    while (sampleRate < LOWEST_RATES[this.rateIndex]) this.rateIndex++;
    return true;
  }

  private readSbrRate(reader: BitReader, coreRate: i32): void {
    this.sbr = Signal.PRESENT;
    this.isDownsampled = readSampleRate(reader) == coreRate;
  }

  /** SBR and PS as they are signalled after the end, where older decoders do not look (clause 1.6.5.2). */
  private readSyncExtension(reader: BitReader): void {
    if (reader.bitsLeft < 17 || reader.read(11) != SBR_SYNC_WORD || reader.read(5) != ObjectType.SBR) return;
    if (!reader.readFlag()) this.sbr = Signal.ABSENT;
    if (this.sbr == Signal.ABSENT || reader.bitsLeft < 4) return;
    this.readSbrRate(reader, this.sampleRate);
    if (reader.bitsLeft < 12 || reader.read(11) != PS_SYNC_WORD) return;
    this.ps = reader.readFlag() ? Signal.PRESENT : Signal.ABSENT;
  }

  private readLayout(reader: BitReader, layout: ChannelLayout): bool {
    const configuration = this.channelConfiguration;
    layout.setConfiguration(configuration);
    if (configuration == CONFIGURATION_22_2) return overLimit('it has more than 8 channels');
    if (configuration != 0) return layout.channelCount > 0 || unsupported('its channel configuration is reserved');
    if (reader.bitsLeft < 8) return true; // From ADTS, which has the program config in a frame.
    const fits = layout.readProgramConfig(reader);
    return reader.isOverrun ? malformed('its configuration is cut short') : fits;
  }
}

/** 0 if the index is reserved. */
function readSampleRate(reader: BitReader): i32 {
  const index = reader.read(4);
  if (index == EXPLICIT_RATE_INDEX) return reader.read(24);
  return index < SAMPLE_RATES.length ? SAMPLE_RATES[index] : 0;
}
