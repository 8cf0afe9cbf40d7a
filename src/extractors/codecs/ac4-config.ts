// AC-4, ETSI TS 103 190-2.
import { malformedContainer, unlessRefused } from '../../model/errors.js';
import { MimeType } from '../../model/mime-types.js';
import { framesToUs } from '../../model/time.js';
import { BitReader } from './bit-reader.js';

const SAMPLE_RATES = [44100, 48000];
const NTSC = 1.001;
/** By frame_rate_index, at 48 kHz. The NTSC rates have no whole number, and their frames take turns to round it. */
const FRAME_LENGTHS = [
  ...[2000 * NTSC, 2000, 1920, 1600 * NTSC, 1600, 1000 * NTSC, 1000, 960, 800 * NTSC, 800, 480, 400 * NTSC, 400],
  2048,
];
/** The only frame_rate_index that 44.1 kHz has. */
const NATIVE_FRAME_RATE_INDEX = 13;
/** Every stream can be decoded to stereo, which is what Media3 states when it knows no more. */
const DEFAULT_CHANNEL_COUNT = 2;
const CHANNELS_BY_MODE = [1, 2, 3, 5, 6, 7, 8, 7, 8, 7, 8, 11, 12, 13, 14, 24];
/** 7.0.4 to 9.1.4, which may lack their back or top speakers. */
const IMMERSIVE_MODES = [11, 12, 13, 14];
const PresentationConfig = { ARBITRARY: 5, EMDF_ONLY: 6, SINGLE_GROUP: 31 } as const;
const GROUPS_BY_CONFIG = [2, 2, 2, 3, 3];

export interface Ac4Format {
  readonly sampleMimeType: string;
  readonly codecs: string;
  readonly sampleRate: number;
  readonly channelCount: number;
}

interface Presentation {
  readonly version: number;
  /** mdcompat. */
  readonly level: number;
  readonly channelCount?: number;
}

/** Reads the payload of a `dac4` box (annex E.6), by its first presentation. Throws a `PlaybackError` if it is malformed. */
export function parseAc4Config(dac4: Uint8Array): Ac4Format {
  const bits = new BitReader(dac4, 'the AC-4 configuration');
  const dsiVersion = bits.read(3);
  const bitstreamVersion = bits.read(7);
  const sampleRate = SAMPLE_RATES[bits.read(1)];
  bits.skip(4); // frame_rate_index
  const presentationCount = bits.read(9);
  if (dsiVersion !== 1 || presentationCount === 0) return formatOf(sampleRate, bitstreamVersion, undefined);
  if (bitstreamVersion > 1) skipProgramId(bits);
  bits.skip(2 + 32 + 32); // ac4_bitrate_dsi
  bits.alignToByte();
  // The samples are of use even if their presentation cannot be read.
  const presentation = unlessRefused(() => readPresentationDsi(bits));
  return formatOf(sampleRate, bitstreamVersion, presentation);
}

/** Reads the table of contents that starts a raw frame (clause 6.2.1.1). Throws a `PlaybackError` if it is malformed. */
export function parseAc4Frame(rawFrame: Uint8Array): { format: Ac4Format; durationUs: number } {
  const bits = new BitReader(rawFrame, 'the AC-4 frame');
  const bitstreamVersion = readExtensible(bits, 2);
  bits.skip(10); // sequence_counter
  if (bits.readFlag() && bits.read(3) > 0) bits.skip(2); // wait_frames, br_code
  const sampleRate = SAMPLE_RATES[bits.read(1)];
  const frameRateIndex = bits.read(4);
  const frameLength = FRAME_LENGTHS.at(frameRateIndex);
  if (!frameLength || (sampleRate === 44100 && frameRateIndex !== NATIVE_FRAME_RATE_INDEX)) {
    throw malformedContainer('the AC-4 frame has a reserved frame rate');
  }
  const presentation = unlessRefused(() => readFirstPresentationInfo(bits, bitstreamVersion));
  return {
    format: formatOf(sampleRate, bitstreamVersion, presentation),
    durationUs: framesToUs(frameLength, sampleRate),
  };
}

function formatOf(sampleRate: number, bitstreamVersion: number, presentation: Presentation | undefined): Ac4Format {
  const numbers = presentation ? [bitstreamVersion, presentation.version, presentation.level] : [];
  return {
    sampleMimeType: MimeType.AUDIO_AC4,
    codecs: ['ac-4', ...numbers.map((number) => number.toString(16).padStart(2, '0'))].join('.'), // Annex E.13
    sampleRate,
    channelCount: presentation?.channelCount ?? DEFAULT_CHANNEL_COUNT,
  };
}

/** Annex E.10. */
function readPresentationDsi(bits: BitReader): Presentation | undefined {
  const version = bits.read(8);
  if (bits.read(8) === 0xff) bits.skip(16); // pres_bytes
  const config = bits.read(5);
  if (config === PresentationConfig.EMDF_ONLY) return undefined;
  const level = bits.read(3);
  if (version !== 1 && version !== 2) return { version, level };
  if (bits.readFlag()) bits.skip(5); // presentation_id
  bits.skip(2 + 2 + 5 + 10); // frame rate factors, EMDF version, key id
  if (bits.readFlag()) return { version, level, channelCount: readChannelMode(bits) };

  if (bits.readFlag() && bits.readFlag()) bits.skip(2); // the core's channel mode
  if (bits.readFlag()) bits.skip(8 * (bits.read(1 + 8) & 0xff)); // filter
  let objectCount = 0;
  for (let left = readGroupCount(bits, config); left > 0; left--) objectCount = readGroupObjects(bits) || objectCount;
  if (objectCount === 0) return { version, level };
  // The LFE is one more. As in Media3, 16.1 at level 4 counts as 20.1.
  return { version, level, channelCount: level === 4 && objectCount === 16 ? 21 : objectCount + 1 };
}

function readChannelMode(bits: BitReader): number | undefined {
  const mode = bits.read(5);
  if (!IMMERSIVE_MODES.includes(mode)) return CHANNELS_BY_MODE.at(mode);
  const missingBackPairs = 1 - bits.read(1);
  const missingTopPairs = Math.max(0, 2 - bits.read(2));
  return CHANNELS_BY_MODE[mode] - 2 * (missingBackPairs + missingTopPairs);
}

function readGroupCount(bits: BitReader, config: number): number {
  if (config === PresentationConfig.SINGLE_GROUP) return 1;
  bits.skip(1); // b_multi_pid
  return config === PresentationConfig.ARBITRARY ? bits.read(3) + 2 : (GROUPS_BY_CONFIG.at(config) ?? 0);
}

/** The upmix objects of an ac4_substream_group_dsi (annex E.11), or 0. */
function readGroupObjects(bits: BitReader): number {
  bits.skip(2); // b_substreams_present, b_hsf_ext
  const isChannelCoded = bits.readFlag();
  let objectCount = 0;
  for (let left = bits.read(8); left > 0; left--) {
    bits.skip(2); // dsi_sf_multiplier
    if (bits.readFlag()) bits.skip(5); // bit rate
    if (!isChannelCoded && bits.readFlag()) {
      if (!bits.readFlag()) bits.skip(4); // downmix objects
      objectCount = bits.read(6) + 1;
    }
    bits.skip(isChannelCoded ? 24 : 4); // the channel mask, or the kinds of objects
  }
  if (bits.readFlag()) {
    bits.skip(3); // content_classifier
    if (bits.readFlag()) bits.skip(8 * bits.read(6)); // language
  }
  return objectCount;
}

function readFirstPresentationInfo(bits: BitReader, bitstreamVersion: number): Presentation | undefined {
  bits.skip(1); // b_iframe_global
  if (!bits.readFlag()) {
    if (!bits.readFlag()) return undefined;
    readVariableBits(bits, 2); // n_presentations
  }
  if (bits.readFlag() && bits.read(5) === 0x1f) readVariableBits(bits, 3); // payload_base
  if (bitstreamVersion > 1) skipProgramId(bits);
  if (!bits.readFlag() && readExtensible(bits, 3) === PresentationConfig.EMDF_ONLY) return undefined;
  let version = 0;
  while (bits.readFlag()) version++;
  return { version, level: bits.read(3) };
}

function skipProgramId(bits: BitReader): void {
  if (!bits.readFlag()) return;
  bits.skip(16);
  if (bits.readFlag()) bits.skip(128);
}

/** A field whose highest value says that more follows. */
function readExtensible(bits: BitReader, countBits: number): number {
  const value = bits.read(countBits);
  return value === 2 ** countBits - 1 ? value + readVariableBits(bits, 2) : value;
}

/** ETSI TS 103 190-1 clause 4.2.2. */
function readVariableBits(bits: BitReader, countBits: number): number {
  let value = bits.read(countBits);
  while (bits.readFlag()) value = (value + 1) * 2 ** countBits + bits.read(countBits);
  return value;
}
