// The header of a DTS-HD extension substream, ETSI TS 102 114 clause 7.5.
import { malformedContainer } from '../../model/errors.js';
import { framesToUs } from '../../model/time.js';
import { BitReader } from './bit-reader.js';

const CLOCK_RATES = [32000, 44100, 48000];
const TICKS_PER_DURATION_STEP = 512;
const SAMPLE_RATES = [
  8000, 16000, 32000, 64000, 128000, 22050, 44100, 88200, 176400, 352800, 12000, 24000, 48000, 96000, 192000, 384000,
];
/** The bits of a speaker mask that stand for two speakers. */
const SPEAKER_PAIRS = 0xae66;
const CodingMode = { COMPONENTS: 0, LOSSLESS: 1, LOW_BIT_RATE: 2 } as const;
const Component = { LOW_BIT_RATE: 0x100, LOSSLESS: 0x200 } as const;

/** What a substream says of its first asset. */
export interface DtsExtension {
  readonly sampleRate: number;
  readonly channelCount: number;
  readonly durationUs: number;
  readonly coding: 'lowBitRate' | 'lossless' | 'other';
}

/** `undefined` for a header that leaves out its static fields, and so relies on an earlier one. */
export function parseDtsExtension(header: Uint8Array): DtsExtension | undefined {
  const bits = new BitReader(header, 'the DTS extension substream header');
  bits.skip(32 + 8); // sync word, user bits
  const substreamIndex = bits.read(2);
  const [headerSizeBits, frameSizeBits] = bits.readFlag() ? [12, 20] : [8, 16];
  bits.skip(headerSizeBits + frameSizeBits);
  if (!bits.readFlag()) return undefined;

  const clockRate = CLOCK_RATES.at(bits.read(2));
  if (!clockRate) throw malformedContainer('the DTS extension substream has a reserved clock rate');
  const durationUs = framesToUs(TICKS_PER_DURATION_STEP * (bits.read(3) + 1), clockRate);
  if (bits.readFlag()) bits.skip(32 + 4); // time stamp
  const presentationCount = bits.read(3) + 1;
  const assetCount = bits.read(3) + 1;
  const activeMasks = readEach(bits, presentationCount, substreamIndex + 1);
  for (const mask of activeMasks) bits.skip(8 * countOnes(mask));
  const mixLayouts = bits.readFlag() ? readMixLayouts(bits) : [];
  bits.skip(assetCount * frameSizeBits);
  return { durationUs, ...readAssetDescriptor(bits, mixLayouts) };
}

/** The number of speakers in each layout that assets can be mixed into. */
function readMixLayouts(bits: BitReader): number[] {
  bits.skip(2); // nuMixMetadataAdjLevel
  const maskBits = 4 * (bits.read(2) + 1);
  return readEach(bits, bits.read(2) + 1, maskBits).map(countSpeakers);
}

function readAssetDescriptor(bits: BitReader, mixLayouts: number[]): Omit<DtsExtension, 'durationUs'> {
  bits.skip(9 + 3); // size, index
  if (bits.readFlag()) bits.skip(4); // type
  if (bits.readFlag()) bits.skip(24); // language
  if (bits.readFlag()) bits.skip(8 * (bits.read(10) + 1)); // text
  bits.skip(5); // nuBitResolution
  const sampleRate = SAMPLE_RATES[bits.read(4)];
  const channelCount = bits.read(8) + 1;
  const mapsToSpeakers = bits.readFlag();
  const embedsStereo = mapsToSpeakers && channelCount > 2 && bits.readFlag();
  const embedsSixChannels = mapsToSpeakers && channelCount > 6 && bits.readFlag();
  if (mapsToSpeakers) skipSpeakerMaps(bits);
  else bits.skip(3); // nuRepresentationType

  const hasRangeControl = bits.readFlag();
  if (hasRangeControl) bits.skip(8);
  if (bits.readFlag()) bits.skip(5); // dialogue normalisation
  if (hasRangeControl && embedsStereo) bits.skip(8);
  if (mixLayouts.length > 0 && bits.readFlag()) {
    skipMixing(bits, mixLayouts, channelCount + (embedsStereo ? 2 : 0) + (embedsSixChannels ? 6 : 0));
  }
  return { sampleRate, channelCount, coding: readCoding(bits) };
}

function skipSpeakerMaps(bits: BitReader): void {
  const maskBits = bits.readFlag() ? 4 * (bits.read(2) + 1) : 0;
  bits.skip(maskBits);
  for (const layout of readEach(bits, bits.read(3), maskBits)) {
    const decodedCount = bits.read(5) + 1;
    for (let left = countSpeakers(layout); left > 0; left--) bits.skip(5 * countOnes(bits.read(decodedCount)));
  }
}

function skipMixing(bits: BitReader, mixLayouts: number[], sourceCount: number): void {
  bits.skip(1 + 6); // bExternalMixFlag, nuPostMixGainAdjCode
  bits.skip(bits.read(2) === 3 ? 8 : 3); // a custom range control code, or a limit
  const scalesEachSpeaker = bits.readFlag();
  for (const speakerCount of mixLayouts) bits.skip(6 * (scalesEachSpeaker ? speakerCount : 1));
  for (const speakerCount of mixLayouts) {
    for (let source = 0; source < sourceCount; source++) bits.skip(6 * countOnes(bits.read(speakerCount)));
  }
}

function readCoding(bits: BitReader): DtsExtension['coding'] {
  const mode = bits.read(2);
  const components = mode === CodingMode.COMPONENTS ? bits.read(12) : 0;
  if (mode === CodingMode.LOW_BIT_RATE || components & Component.LOW_BIT_RATE) return 'lowBitRate';
  return mode === CodingMode.LOSSLESS || components & Component.LOSSLESS ? 'lossless' : 'other';
}

function readEach(bits: BitReader, count: number, widthBits: number): number[] {
  return Array.from({ length: count }, () => bits.read(widthBits));
}

function countSpeakers(mask: number): number {
  return countOnes(mask) + countOnes(mask & SPEAKER_PAIRS);
}

function countOnes(mask: number): number {
  let count = 0;
  for (; mask; mask &= mask - 1) count++;
  return count;
}
