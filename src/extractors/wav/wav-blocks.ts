import { ErrorCode, PlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { SampleFlag } from '../../model/sample.js';
import { US_PER_SECOND } from '../../model/time.js';
import { passJunk } from '../edges/leading-junk.js';
import { passLeadingTags } from '../edges/leading-tags.js';
import type { Extractor, ExtractorInput, ExtractorOutput, TrackOutput } from '../extractor.js';
import { ID3V1_BYTES } from '../metadata/id3v1.js';
import { hasText } from '../signature.js';
import { WAV_SIGNATURE } from './signature.js';
import { readWavHeader, type WavHeader } from './wav-header.js';

const SAMPLES_PER_SECOND = 10;
const MAX_RUN_BYTES = 1024 * 1024;
const BYTES_PER_READ = 128 * 1024;
/** Of a header with a frame of sound. */
const MIN_FILE_BYTES = 45;
/** Further ones are found when reading gets there. */
const MAX_PARTS_ON_OPENING = { local: 4096, remote: 16, sequential: 1 };

/** One of several files that have been joined, or the only one. */
interface Part extends WavHeader {
  readonly timeUs: number;
}

/** Cuts data chunks into samples of 100 ms, unconverted. That takes one copy and no look at the bytes. */
export class WavBlocks implements Extractor {
  readonly #output: ExtractorOutput;
  readonly #track: TrackOutput;
  readonly #parts: Part[];
  #hasAllParts = false;
  #partIndex = 0;
  #format: Format;

  constructor(output: ExtractorOutput, header: WavHeader) {
    this.#output = output;
    this.#parts = [{ ...header, timeUs: 0 }];
    this.#track = output.addTrack('audio');
    this.#track.setFormat((this.#format = header.format));
    output.endTracks();
  }

  async open(input: ExtractorInput): Promise<void> {
    while (this.#parts.length < MAX_PARTS_ON_OPENING[input.access] && (await this.#findNextPart(input)));
    input.seek(this.#parts[0].dataStart);
    input.keepFrom(undefined);
    this.#reportSeekMap(input);
  }

  async read(input: ExtractorInput): Promise<boolean> {
    const part = this.#parts[this.#partIndex];
    const stopPosition = input.position + BYTES_PER_READ;
    const sampleBytes = sampleBytesOf(part);
    let bytesAtHand: number;
    do {
      const bytes = await input.peek(Math.min(sampleBytes, part.dataEnd - input.position));
      const sizeBytes = this.#writeSample(input.position, bytes.subarray(0, sampleBytes), part);
      if (sizeBytes === 0) return this.#startNextPart(input);
      input.seek(input.position + sizeBytes);
      bytesAtHand = bytes.length - sizeBytes;
    } while (bytesAtHand >= sampleBytes && input.position < stopPosition);
    return true;
  }

  async seek(input: ExtractorInput, timeUs: number): Promise<void> {
    this.#partIndex = Math.max(
      0,
      this.#parts.findLastIndex((part) => part.timeUs <= timeUs),
    );
    const part = this.#parts[this.#partIndex];
    const block = Math.floor(((timeUs - part.timeUs) * part.blocksPerSecond) / US_PER_SECOND);
    const offset = Math.max(0, Math.min(block * part.blockBytes, dataBytesOf(part, input) - part.blockBytes));
    input.seek(part.dataStart + offset - (offset % sampleBytesOf(part)));
  }

  async #startNextPart(input: ExtractorInput): Promise<boolean> {
    const hasNext = this.#partIndex + 1 < this.#parts.length || (await this.#findNextPart(input, true));
    if (hasNext) input.seek(this.#parts[++this.#partIndex].dataStart);
    input.keepFrom(undefined);
    this.#reportSeekMap(input);
    return hasNext;
  }

  /** Whatever is wrong after a file, its sound is played. What could not be loaded is tried again when it `isDue`. */
  async #findNextPart(input: ExtractorInput, isDue = false): Promise<boolean> {
    const last = this.#parts[this.#parts.length - 1];
    try {
      const header = this.#hasAllParts ? undefined : await readNextHeader(input, last);
      if (header) this.#parts.push({ ...header, metadata: {}, timeUs: endUsOf(last, input) });
      this.#hasAllParts = !header;
    } catch (thrown) {
      if (!(thrown instanceof PlaybackError)) throw thrown;
      const isUnread = thrown.errorCode < ErrorCode.IO_READ_POSITION_OUT_OF_RANGE && input.sizeBytes !== undefined;
      if (isUnread && isDue) throw thrown;
      this.#hasAllParts = !isUnread;
      return false;
    }
    return !this.#hasAllParts;
  }

  /** Writes the sound among `bytes`, and returns their size. */
  #writeSample(position: number, bytes: Uint8Array, header: Part): number {
    const soundBytes = Math.min(bytes.length, header.dataEnd - position);
    const offset = position - header.dataStart;
    const restBytes = soundBytes % header.blockBytes;
    // Only the last block can be short, and only one of ADPCM is of use then.
    const data = bytes.subarray(0, header.adpcm?.framesIn(restBytes) ? soundBytes : soundBytes - restBytes);
    const timeUs = header.timeUs + durationUsOf(header, offset);
    const trimEndFrames = paddingFramesOf(header, offset + data.length);
    if (!data.length) return 0;
    if (header.format !== this.#format) this.#track.setFormat((this.#format = header.format));
    this.#track.writeSample({ timeUs, flags: SampleFlag.KEY_FRAME, data, trimEndFrames });
    return data.length;
  }

  #reportSeekMap(input: ExtractorInput): void {
    const endUs = endUsOf(this.#parts[this.#parts.length - 1], input);
    this.#output.setSeekMap({
      isSeekable: input.access !== 'sequential',
      durationUs: endUs < Infinity ? endUs : undefined,
    });
  }
}

async function readNextHeader(input: ExtractorInput, { fileEnd }: WavHeader): Promise<WavHeader | undefined> {
  if (fileEnd + MIN_FILE_BYTES >= (input.sizeBytes ?? Infinity)) return undefined;
  input.seek(fileEnd);
  if (hasText(await input.peek(3), 0, 'TAG')) input.seek(fileEnd + ID3V1_BYTES);
  await passLeadingTags(input);
  return (await passJunk(input, WAV_SIGNATURE)) ? readWavHeader(input) : undefined;
}

function endUsOf(part: Part, input: ExtractorInput): number {
  const dataBytes = dataBytesOf(part, input);
  return dataBytes < Infinity ? part.timeUs + durationUsOf(part, dataBytes) : Infinity;
}

function sampleBytesOf({ blockBytes, blocksPerSecond }: WavHeader): number {
  const blockCount = Math.floor(Math.min(blocksPerSecond / SAMPLES_PER_SECOND, MAX_RUN_BYTES / blockBytes));
  return Math.max(1, blockCount) * blockBytes;
}

function dataBytesOf({ dataStart, dataEnd }: WavHeader, input: ExtractorInput): number {
  return Math.min(dataEnd, input.sizeBytes ?? Infinity) - dataStart;
}

function durationUsOf(header: WavHeader, sizeBytes: number): number {
  const { adpcm, blockBytes, blocksPerSecond } = header;
  const blockCount = adpcm
    ? (adpcm.framesIn(sizeBytes) - paddingFramesOf(header, sizeBytes)) / adpcm.blockFrames
    : Math.floor(sizeBytes / blockBytes);
  return Math.round((blockCount * US_PER_SECOND) / blocksPerSecond);
}

/**
 * How many frames of the first `sizeBytes` of ADPCM only fill up its last block. Many writers get the `fact` length
 * wrong, so it counts only if it ends in that block.
 */
function paddingFramesOf({ adpcm, factFrames, dataStart, dataEnd }: WavHeader, sizeBytes: number): number {
  if (!adpcm || !factFrames || dataEnd === Infinity) return 0;
  const isCredible = adpcm.framesIn(dataEnd - dataStart) - factFrames < adpcm.blockFrames;
  return isCredible ? Math.max(0, adpcm.framesIn(sizeBytes) - factFrames) : 0;
}
