// AC-3 and E-AC-3, ETSI TS 102 366: sync frames (clauses 4.3 and E.1.2) and their boxes in MP4 (annex F).
import { malformedContainer } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import { BitReader } from './bit-reader.js';

const SYNC_WORD = 0x0b77;
const SAMPLE_RATES = [48000, 44100, 32000];
/** As `fscod` in E-AC-3: another field picks a rate, which is halved. */
const REDUCED_RATE_CODE = 3;
const KILOBITS = [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 448, 512, 576, 640];
/** By `acmod`. */
const CHANNEL_COUNTS = [2, 1, 2, 3, 3, 4, 4, 5];
/** By bit of `chan_loc`, from the highest: LFE2, Cvh, Lvh/Rvh, Lw/Rw, Lsd/Rsd, Ts, Cs, Lrs/Rrs, Lc/Rc. */
const LOCATION_CHANNEL_COUNTS = [1, 1, 2, 2, 2, 1, 1, 2, 2];
const BLOCK_COUNTS = [1, 2, 3, 6];
const BLOCK_LENGTH = 256;
const AC3_FRAME_LENGTH = 6 * BLOCK_LENGTH;
const FULL_RATE_BSID = 8;
const MAX_AC3_BSID = 10;

const AC3 = { sampleMimeType: MimeType.AUDIO_AC3, codecs: 'ac-3' };
const E_AC3 = { sampleMimeType: MimeType.AUDIO_E_AC3, codecs: 'ec-3' };
const E_AC3_JOC = { sampleMimeType: MimeType.AUDIO_E_AC3_JOC, codecs: 'ec+3' };

export type Ac3Format = Format & { readonly sampleRate: number; readonly channelCount: number };

export interface Ac3SyncFrame {
  readonly format: Ac3Format;
  /** Decoded frames. */
  readonly frameLength: number;
}

/** Reads the first 7 bytes of a frame of either kind. Like the others here, it throws a `PlaybackError` if malformed. */
export function parseAc3SyncFrame(frame: Uint8Array): Ac3SyncFrame {
  const bits = new BitReader(frame, 'the AC-3 frame');
  if (bits.read(16) !== SYNC_WORD) throw malformedContainer('the AC-3 frame has no sync word');
  return frame[5] >> 3 > MAX_AC3_BSID ? readEac3Frame(bits) : readAc3Frame(bits);
}

/** The body of a `dac3` box. */
export function parseDac3(body: Uint8Array): Ac3Format {
  const bits = new BitReader(body, 'the dac3 box');
  const [rateCode, bsid] = [bits.read(2), bits.read(5)];
  bits.skip(3); // bsmod
  const channelCount = CHANNEL_COUNTS[bits.read(3)] + bits.read(1);
  return { ...AC3, channelCount, ...ac3RatesOf(rateCode, bits.read(5), bsid) };
}

/** The body of a `dec3` box. The first independent substream is the programme that plays. */
export function parseDec3(body: Uint8Array): Ac3Format {
  const bits = new BitReader(body, 'the dec3 box');
  const bitrate = bitrateOf(bits.read(13));
  const substreams = Array.from({ length: bits.read(3) + 1 }, () => readSubstream(bits));
  // flag_ec3_extension_type_a, ETSI TS 103 420 clause 8.3.2
  const hasObjects = bits.bitsLeft >= 8 && (bits.read(8) & 1) === 1;
  const [{ rateCode, channelCount }] = substreams;
  return { ...(hasObjects ? E_AC3_JOC : E_AC3), sampleRate: sampleRateOf(rateCode), channelCount, ...bitrate };
}

function readSubstream(bits: BitReader): { rateCode: number; channelCount: number } {
  const rateCode = bits.read(2);
  bits.skip(5 + 1 + 1 + 3); // bsid, reserved, asvc, bsmod
  let channelCount = CHANNEL_COUNTS[bits.read(3)] + bits.read(1);
  bits.skip(3); // reserved
  const hasDependents = bits.read(4) > 0;
  if (hasDependents) for (const count of LOCATION_CHANNEL_COUNTS) channelCount += count * bits.read(1);
  else bits.skip(1);
  return { rateCode, channelCount };
}

function readAc3Frame(bits: BitReader): Ac3SyncFrame {
  bits.skip(16); // crc1
  const rates = ac3RatesOf(bits.read(2), bits.read(6) >> 1, bits.read(5));
  bits.skip(3); // bsmod
  const mode = bits.read(3);
  if (mode & 1 && mode !== 1) bits.skip(2); // cmixlev
  if (mode & 4) bits.skip(2); // surmixlev
  if (mode === 2) bits.skip(2); // dsurmod
  const channelCount = CHANNEL_COUNTS[mode] + bits.read(1);
  return { format: { ...AC3, channelCount, ...rates }, frameLength: AC3_FRAME_LENGTH };
}

/** A `bsid` of 9 halves both rates, and one of 10 quarters them. */
function ac3RatesOf(rateCode: number, bitrateCode: number, bsid: number): { sampleRate: number; bitrate?: number } {
  const divisor = bsid > FULL_RATE_BSID && bsid <= MAX_AC3_BSID ? 2 ** (bsid - FULL_RATE_BSID) : 1;
  const kilobits = bitrateCode < KILOBITS.length ? KILOBITS[bitrateCode] / divisor : undefined;
  return { sampleRate: sampleRateOf(rateCode) / divisor, ...bitrateOf(kilobits) };
}

/** Its frames may each have another size, so one of them does not tell the bit rate. */
function readEac3Frame(bits: BitReader): Ac3SyncFrame {
  bits.skip(2 + 3 + 11); // strmtyp, substreamid, frmsiz
  const [rateCode, nextCode] = [bits.read(2), bits.read(2)];
  const isReduced = rateCode === REDUCED_RATE_CODE;
  const sampleRate = isReduced ? sampleRateOf(nextCode) / 2 : sampleRateOf(rateCode);
  const channelCount = CHANNEL_COUNTS[bits.read(3)] + bits.read(1);
  const frameLength = isReduced ? AC3_FRAME_LENGTH : BLOCK_COUNTS[nextCode] * BLOCK_LENGTH;
  return { format: { ...E_AC3, sampleRate, channelCount }, frameLength };
}

function sampleRateOf(code: number): number {
  if (code >= SAMPLE_RATES.length) throw malformedContainer('the AC-3 sample rate code is reserved');
  return SAMPLE_RATES[code];
}

function bitrateOf(kilobits: number | undefined): { bitrate?: number } {
  return kilobits ? { bitrate: 1000 * kilobits } : {};
}
