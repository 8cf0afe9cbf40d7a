// A stream that is joined after its header. Its frames tell all that a decoder needs (RFC 9639 section 9.1).
import {
  BLOCK_HEADER_BYTES,
  type FlacStreamInfo,
  parseFlacStreamInfo,
  STREAM_INFO_BYTES,
} from '../codecs/flac-stream-info.js';
import { startsKnownFile } from '../edges/leading-junk.js';
import type { ExtractorInput } from '../extractor.js';
import { peekAtMost } from '../input/peek-at-most.js';

const SEARCH_BYTES = 160 * 1024;
const RUN_FRAMES = 3;
const MAX_HEADER_BYTES = 16;
const BLOCK_FRAMES = { MIN: 16, MAX: 0xffff };
const SAMPLE_RATES = [0, 88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000];
/** From the code after those of `SAMPLE_RATES`: the size of the rate's own field, and its unit. */
const RATE_FIELDS = [
  { sizeBytes: 1, unitHz: 1000 },
  { sizeBytes: 2, unitHz: 1 },
  { sizeBytes: 2, unitHz: 10 },
];
const SAMPLE_BITS = [0, 8, 12, 0, 16, 20, 24, 32];
const StereoCode = { FIRST: 8, LAST: 10 };
const CRC_POLYNOMIAL = 0x107;

interface FrameHeader {
  /** The rate, the channels less one and the bits less one, packed as in STREAMINFO. */
  readonly layout: number;
  readonly number: number;
  readonly nextNumber: number;
  /** Unless blocks vary in size. */
  readonly blockFrames: number | undefined;
}

export async function sniffBareFrames(input: ExtractorInput): Promise<boolean> {
  if (startsKnownFile(await input.peek(MAX_HEADER_BYTES), input.position)) return false;
  return (await inferStreamInfo(input)) !== undefined;
}

/** What STREAMINFO would say, if frames whose numbers follow on lie soon after the input's position. */
export async function inferStreamInfo(input: ExtractorInput): Promise<FlacStreamInfo | undefined> {
  const bytes = await peekAtMost(input, SEARCH_BYTES);
  /** By the layout and number of the frame that would go on with it. */
  const runs = new Map<string, FrameHeader[]>();
  for (let at = -1; (at = bytes.indexOf(0xff, at + 1)) >= 0;) {
    const header = bytes[at + 1] >> 1 === 0x7c ? parseHeader(bytes.subarray(at, at + MAX_HEADER_BYTES)) : undefined;
    if (!header) continue;
    const run = [...(runs.get(`${header.layout} ${header.number}`) ?? []), header];
    if (run.length === RUN_FRAMES) return streamInfoOf(run[0]);
    runs.set(`${header.layout} ${header.nextNumber}`, run);
  }
  return undefined;
}

/** `undefined` also for a header that leaves its rate or width to STREAMINFO. */
function parseHeader(bytes: Uint8Array): FrameHeader | undefined {
  const [blockCode, rateCode, channelCode] = [bytes[2] >> 4, bytes[2] & 15, bytes[3] >> 4];
  const sampleBits = SAMPLE_BITS[(bytes[3] >> 1) & 7];
  let at = 4;
  const read = (sizeBytes: number, bits = 8, value = 0): number =>
    bytes.subarray(at, (at += sizeBytes)).reduce((sum, byte) => sum * 2 ** bits + (byte % 2 ** bits), value);

  // The number is coded like UTF-8.
  const leadingOnes = Math.clz32(~(bytes[at] << 24));
  const number = read(Math.max(0, leadingOnes - 1), 6, read(1) & (0x7f >> leadingOnes));
  const blockFrames = blockCode === 6 || blockCode === 7 ? read(blockCode - 5) + 1 : blockFramesOf(blockCode);
  const rateField = rateCode < SAMPLE_RATES.length ? undefined : RATE_FIELDS.at(rateCode - SAMPLE_RATES.length);
  const sampleRate = rateField ? read(rateField.sizeBytes) * rateField.unitHz : SAMPLE_RATES.at(rateCode);
  if (!blockFrames || !sampleRate || !sampleBits || channelCode > StereoCode.LAST) return undefined;
  if (crc8(bytes.subarray(0, at)) !== bytes[at]) return undefined;

  const layout = (sampleRate << 8) | ((channelCode < StereoCode.FIRST ? channelCode : 1) << 5) | (sampleBits - 1);
  return bytes[1] & 1
    ? { layout, number, nextNumber: number + blockFrames, blockFrames: undefined }
    : { layout, number, nextNumber: number + 1, blockFrames };
}

function blockFramesOf(code: number): number {
  if (code < 2) return 192 * code;
  return code < 6 ? 144 << code : 1 << code;
}

function crc8(bytes: Uint8Array): number {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x80 ? CRC_POLYNOMIAL : 0);
  }
  return crc;
}

function streamInfoOf({ layout, blockFrames }: FrameHeader): FlacStreamInfo {
  const block = new Uint8Array(BLOCK_HEADER_BYTES + STREAM_INFO_BYTES);
  const body = new DataView(block.buffer, BLOCK_HEADER_BYTES);
  body.setUint16(0, blockFrames ?? BLOCK_FRAMES.MIN);
  body.setUint16(2, blockFrames ?? BLOCK_FRAMES.MAX);
  body.setUint32(10, layout << 4);
  return parseFlacStreamInfo(block);
}
