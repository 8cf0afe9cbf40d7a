// syncinfo and bsi, clauses 5.3.1 and 5.3.2.
import { loadU16 } from '../../bits/big-endian';
import { BitReader } from '../../bits/bit-reader';
import { malformed, unsupported } from '../audio-codec';
import { hasValidCrcs } from './crc';
import { DUAL_MONO, MONO, STEREO } from './syntax';
import { FRAME_WORDS, FULL_CHANNEL_COUNTS, SAMPLE_RATES } from './tables.generated';

const SYNC_WORD = 0x0b77;
/** Up to and with bsid. */
const MIN_HEADER_BYTES = 6;
/** The two versions after it halve and quarter the sample rate. */
const FULL_RATE_BSID = 8;
const MAX_BSID = 10;
const MAX_ENHANCED_BSID = 16;

export function startsFrame(at: usize, sizeBytes: i32): bool {
  return sizeBytes >= MIN_HEADER_BYTES && loadU16(at) == SYNC_WORD;
}

/** Whether this is E-AC-3 that adds to a core of AC-3, as on Blu-ray: a dependent substream, or a further programme. */
export function startsExtension(at: usize, sizeBytes: i32): bool {
  if (!startsFrame(at, sizeBytes) || bsidOf(at) <= MAX_BSID || bsidOf(at) > MAX_ENHANCED_BSID) return false;
  const isDependent = load<u8>(at, 2) >> 6 == 1;
  const substreamId = (load<u8>(at, 2) >> 3) & 7;
  return (isDependent || substreamId > 0) && 2 * ((loadU16(at + 2) & 0x7ff) + 1) == sizeBytes;
}

function bsidOf(frame: usize): i32 {
  return load<u8>(frame, 5) >> 3;
}

export class FrameHeader {
  sizeBytes: i32 = 0;
  /** fscod */
  rateCode: i32 = 0;
  /** How often the sample rate is halved. */
  rateShift: i32 = 0;
  /** acmod */
  mode: i32 = 0;
  hasLfe: bool = false;
  /** All but the LFE. */
  fullChannelCount: i32 = 0;

  @inline get channelCount(): i32 {
    return this.fullChannelCount + i32(this.hasLfe);
  }

  get sampleRate(): i32 {
    return SAMPLE_RATES[this.rateCode] >> this.rateShift;
  }

  /** The place in WAV order of a channel. They are coded as left, centre, right, surrounds and LFE. */
  outputOf(channel: i32): i32 {
    const frontCount = this.mode == MONO ? 1 : 2 + (this.mode & 1);
    if (channel == this.fullChannelCount) return frontCount;
    if (channel >= frontCount) return channel + i32(this.hasLfe);
    return frontCount == 3 && channel > 0 ? 3 - channel : channel;
  }

  /** Checks the whole frame, and leaves `reader` at its first block. */
  read(reader: BitReader, frame: usize, availableBytes: i32): bool {
    if (!startsFrame(frame, availableBytes)) return malformed('it has no sync word');
    if (bsidOf(frame) > MAX_BSID) return unsupported('it is E-AC-3 or a later version, which is not supported');
    const rateCode: i32 = load<u8>(frame, 4) >> 6;
    const sizeIndex = 3 * (i32(load<u8>(frame, 4)) & 0x3f) + rateCode;
    if (rateCode >= SAMPLE_RATES.length) return malformed('its sample rate is reserved');
    if (sizeIndex >= FRAME_WORDS.length) return malformed('its bit rate is reserved');
    this.sizeBytes = 2 * i32(FRAME_WORDS[sizeIndex]);
    if (this.sizeBytes > availableBytes) return malformed('it is cut short');
    if (!hasValidCrcs(frame, this.sizeBytes)) return malformed('its CRC is wrong');

    this.rateCode = rateCode;
    this.rateShift = max(0, bsidOf(frame) - FULL_RATE_BSID);
    reader.reset(frame, this.sizeBytes);
    reader.skip(8 * MIN_HEADER_BYTES);
    this.readChannels(reader);
    skipProgramme(reader);
    if (this.mode == DUAL_MONO) skipProgramme(reader);
    reader.skip(2); // copyrightb, origbs
    skipOptional(reader, 14); // timecod1, or xbsi1 in annex D
    skipOptional(reader, 14); // timecod2, or xbsi2
    if (reader.readFlag()) {
      const additionalBytes = reader.read(6) + 1;
      reader.skip(8 * additionalBytes);
    }
    return true;
  }

  private readChannels(reader: BitReader): void {
    const mode = reader.read(3);
    if (mode & 1 && mode != MONO) reader.skip(2); // cmixlev
    if (mode & 4) reader.skip(2); // surmixlev
    if (mode == STEREO) reader.skip(2); // dsurmod
    this.mode = mode;
    this.fullChannelCount = FULL_CHANNEL_COUNTS[mode];
    this.hasLfe = reader.readFlag();
  }
}

function skipProgramme(reader: BitReader): void {
  reader.skip(5); // dialnorm
  skipOptional(reader, 8); // compr
  skipOptional(reader, 8); // langcod
  skipOptional(reader, 7); // mixlevel, roomtyp
}

function skipOptional(reader: BitReader, count: i32): void {
  if (reader.readFlag()) reader.skip(count);
}
