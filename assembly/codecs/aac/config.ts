import { BitReader } from '../../bits/bit-reader';
import { malformed, overLimit, unsupported } from '../audio-codec';
import { ChannelLayout } from './channel-layout';
import { LOWEST_RATES, SAMPLE_RATES } from './tables.generated';

enum ObjectType {
  LC = 2,
  SBR = 5,
  PS = 29,
}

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

  read(reader: BitReader, layout: ChannelLayout): bool {
    let objectType = reader.read(5);
    const sampleRate = readSampleRate(reader);
    this.channelConfiguration = reader.read(4);
    if (objectType == ObjectType.SBR || objectType == ObjectType.PS) {
      readSampleRate(reader);
      objectType = reader.read(5);
    }
    const hasShortFrames = reader.readFlag();
    if (reader.isOverrun) return malformed('its configuration is cut short');
    if (objectType != ObjectType.LC) return unsupported('its object type is not AAC-LC');
    if (hasShortFrames) return unsupported('its frames have 960 samples');
    if (reader.readFlag()) reader.skip(14); // coreCoderDelay
    reader.skip(1); // extensionFlag
    return this.setSampleRate(sampleRate) && this.readLayout(reader, layout);
  }

  setSampleRate(sampleRate: i32): bool {
    if (sampleRate <= 0) return malformed('it has no valid sample rate');
    this.sampleRate = sampleRate;
    this.rateIndex = 0;
    while (sampleRate < LOWEST_RATES[this.rateIndex]) this.rateIndex++;
    return true;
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
