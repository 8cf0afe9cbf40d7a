import { SampleFlag } from '../../model/sample.js';
import { US_PER_SECOND } from '../../model/time.js';
import type { Extractor, ExtractorInput, ExtractorOutput, TrackOutput } from '../extractor.js';
import { readWavHeader, type WavHeader } from './wav-header.js';

const SAMPLES_PER_SECOND = 10;
const MAX_SAMPLE_BYTES = 1024 * 1024;
const BYTES_PER_READ = 128 * 1024;

/** Cuts the data chunk into samples of 100 ms, unconverted. That takes one copy and no look at the bytes. */
export class WavExtractor implements Extractor {
  readonly #output: ExtractorOutput;
  readonly #track: TrackOutput;
  #header: WavHeader | undefined;

  constructor(output: ExtractorOutput) {
    this.#output = output;
    this.#track = output.addTrack('audio');
    output.endTracks();
  }

  async read(input: ExtractorInput): Promise<boolean> {
    if (!this.#header) return this.#open(input);
    const stopPosition = input.position + BYTES_PER_READ;
    const sampleBytes = sampleBytesOf(this.#header);
    let bytesAtHand: number;
    do {
      const bytes = await input.peek(Math.min(sampleBytes, this.#header.dataEnd - input.position));
      const sizeBytes = this.#writeSample(input.position, bytes.subarray(0, sampleBytes), this.#header);
      if (sizeBytes === 0) {
        this.#reportSeekMap(input, this.#header);
        return false;
      }
      input.seek(input.position + sizeBytes);
      bytesAtHand = bytes.length - sizeBytes;
    } while (bytesAtHand >= sampleBytes && input.position < stopPosition);
    return true;
  }

  async seek(input: ExtractorInput, timeUs: number): Promise<void> {
    const header = this.#header;
    if (!header) return;
    const sampleBytes = sampleBytesOf(header);
    const block = Math.floor((timeUs * header.blocksPerSecond) / US_PER_SECOND);
    const offset = Math.max(0, Math.min(block * header.blockBytes, dataBytesOf(header, input) - header.blockBytes));
    input.seek(header.dataStart + offset - (offset % sampleBytes));
  }

  async #open(input: ExtractorInput): Promise<boolean> {
    const header = (this.#header = await readWavHeader(input));
    input.seek(header.dataStart);
    input.keepFrom(undefined);
    this.#track.setFormat(header.format);
    this.#output.addMetadata(header.metadata);
    this.#reportSeekMap(input, header);
    return true;
  }

  /** Writes the sound among `bytes`, and returns their size. */
  #writeSample(position: number, bytes: Uint8Array, header: WavHeader): number {
    const soundBytes = Math.min(bytes.length, header.dataEnd - position);
    const offset = position - header.dataStart;
    const restBytes = soundBytes % header.blockBytes;
    // Only the last block can be short, and only one of ADPCM is of use then.
    const data = bytes.subarray(0, header.adpcm?.framesIn(restBytes) ? soundBytes : soundBytes - restBytes);
    const timeUs = durationUsOf(header, offset);
    const trimEndFrames = paddingFramesOf(header, offset + data.length);
    if (data.length) this.#track.writeSample({ timeUs, flags: SampleFlag.KEY_FRAME, data, trimEndFrames });
    return data.length;
  }

  #reportSeekMap(input: ExtractorInput, header: WavHeader): void {
    const dataBytes = dataBytesOf(header, input);
    this.#output.setSeekMap({
      isSeekable: input.access !== 'sequential',
      durationUs: dataBytes < Infinity ? durationUsOf(header, dataBytes) : undefined,
    });
  }
}

function sampleBytesOf({ blockBytes, blocksPerSecond }: WavHeader): number {
  const blockCount = Math.floor(Math.min(blocksPerSecond / SAMPLES_PER_SECOND, MAX_SAMPLE_BYTES / blockBytes));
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
