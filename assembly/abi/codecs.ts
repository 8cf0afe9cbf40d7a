import { loadU32 } from '../bits/big-endian';
import { Ac3Reader } from '../extractors/elementary/audio/ac3-reader';
import { AdtsReader } from '../extractors/elementary/audio/adts-reader';
import { MpegAudioReader } from '../extractors/elementary/audio/mpeg-audio-reader';
import { ElementaryReader } from '../extractors/elementary/elementary-reader';
import { H262Reader } from '../extractors/elementary/video/h262-reader';
import { H264Reader } from '../extractors/elementary/video/h264-reader';
import { H265Reader } from '../extractors/elementary/video/h265-reader';
import { SampleQueue } from '../queue/sample-queue';

/** The numbers are part of the stable ABI. */
export const enum Codec {
  None = 0,
  Aac = 1,
  MpegAudio = 2,
  Ac3 = 3,
  Eac3 = 4,
  H264 = 5,
  H265 = 6,
  H262 = 7,
}

const US_PER_SECOND: f64 = 1_000_000;
/** For a picture without a time stamp. */
const PICTURE_DURATION_US: f64 = 40_000;
const AAC_LC = 2;
const AAC_FRAME_LENGTH = 1024;
const AAC_RATES: StaticArray<i32> = [
  96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000, 7350,
];
const MPEG_1_RATES: StaticArray<i32> = [44100, 48000, 32000];
const AC3_RATES: StaticArray<i32> = [48000, 44100, 32000];
const AC3_BLOCK_LENGTH = 256;
const AC3_BLOCK_COUNT = 6;
const USUAL_AC3_BSID = 8;
const MAX_AC3_BSID = 10;

/** What a decoder must know of the samples that follow. */
export class StreamFormat {
  /** As the queue's records name it. */
  id: i32 = 0;

  constructor(
    readonly codec: Codec,
    readonly config: StaticArray<u8>,
    readonly frameDurationUs: f64,
  ) {}

  isSameAs(other: StreamFormat): bool {
    const sizeBytes = this.config.length;
    if (this.codec != other.codec || this.frameDurationUs != other.frameDurationUs) return false;
    if (sizeBytes != other.config.length) return false;
    return memory.compare(changetype<usize>(this.config), changetype<usize>(other.config), sizeBytes) == 0;
  }
}

/** `Codec.Ac3` stands for E-AC-3 too: each frame tells which it is. */
export function createReader(codec: Codec, queue: SampleQueue): ElementaryReader {
  if (codec == Codec.Aac) return new AdtsReader(queue);
  if (codec == Codec.MpegAudio) return new MpegAudioReader(queue);
  if (codec == Codec.Ac3) return new Ac3Reader(queue);
  if (codec == Codec.H262) return new H262Reader(queue);
  if (codec == Codec.H264) return new H264Reader(queue);
  return new H265Reader(queue);
}

/** Precondition: the reader of `codec` has reported these bytes, and so has checked any header among them. */
export function describe(codec: Codec, reported: usize, sizeBytes: i32): StreamFormat {
  if (codec == Codec.Aac) return describeAdts(loadU32(reported));
  if (codec == Codec.MpegAudio) return describeMpegAudio(loadU32(reported));
  if (codec == Codec.Ac3) return describeAc3(reported);
  const headers = new StaticArray<u8>(sizeBytes);
  memory.copy(changetype<usize>(headers), reported, sizeBytes);
  return new StreamFormat(codec, headers, PICTURE_DURATION_US);
}

/** Makes an AudioSpecificConfig, ISO/IEC 14496-3 clause 1.6.2.1. As in src/extractors/elementary/adts.ts, it says LC. */
function describeAdts(header: u32): StreamFormat {
  const rateIndex = (header >> 10) & 0xf;
  const channelConfiguration = (header >> 6) & 7;
  const config = new StaticArray<u8>(2);
  config[0] = <u8>((AAC_LC << 3) | (rateIndex >> 1));
  config[1] = <u8>((rateIndex << 7) | (channelConfiguration << 3));
  return new StreamFormat(Codec.Aac, config, durationUsOf(AAC_FRAME_LENGTH, AAC_RATES[rateIndex]));
}

/** ISO/IEC 11172-3 and 13818-3 clause 2.4.2.3. */
function describeMpegAudio(header: u32): StreamFormat {
  const halvings = min(3 - ((header >> 19) & 3), 2); // MPEG-1, 2 and 2.5 are versions 3, 2 and 0.
  const layer = 4 - ((header >> 17) & 3);
  const frameLength = layer == 1 ? 384 : layer == 3 && halvings > 0 ? 576 : 1152;
  const config = new StaticArray<u8>(1);
  config[0] = <u8>layer;
  const sampleRate = MPEG_1_RATES[(header >> 10) & 3] >> halvings;
  return new StreamFormat(Codec.MpegAudio, config, durationUsOf(frameLength, sampleRate));
}

/** ETSI TS 102 366 clauses 4.4.1 and E.1.3.1. */
function describeAc3(header: usize): StreamFormat {
  const bsid: i32 = load<u8>(header, 5) >> 3;
  const rateCode: i32 = load<u8>(header, 4) >> 6;
  const nextCode: i32 = (load<u8>(header, 4) >> 4) & 3; // In E-AC-3, fscod2 or numblkscod.
  let blockCount = AC3_BLOCK_COUNT;
  let sampleRate: i32;
  if (bsid <= MAX_AC3_BSID) sampleRate = AC3_RATES[rateCode] >> max(0, bsid - USUAL_AC3_BSID);
  else if (rateCode == AC3_RATES.length) sampleRate = AC3_RATES[nextCode] >> 1;
  else {
    sampleRate = AC3_RATES[rateCode];
    if (nextCode < 3) blockCount = nextCode + 1;
  }
  const codec = bsid > MAX_AC3_BSID ? Codec.Eac3 : Codec.Ac3;
  return new StreamFormat(codec, new StaticArray<u8>(0), durationUsOf(blockCount * AC3_BLOCK_LENGTH, sampleRate));
}

function durationUsOf(frameLength: i32, sampleRate: i32): f64 {
  return (frameLength * US_PER_SECOND) / sampleRate;
}
