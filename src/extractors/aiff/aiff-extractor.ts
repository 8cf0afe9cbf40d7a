import { SampleFlag } from '../../model/sample.js';
import { framesToUs, usToFrames } from '../../model/time.js';
import type { Extractor, ExtractorInput, ExtractorOutput, TrackOutput } from '../extractor.js';
import { type AiffHeader, readAiffHeader } from './aiff-header.js';

const SAMPLES_PER_SECOND = 10;
const MAX_SAMPLE_BYTES = 1024 * 1024;

/** Cuts the sound chunk into samples of 100 ms, unconverted. */
export class AiffExtractor implements Extractor {
  readonly #output: ExtractorOutput;
  #opened: { readonly header: AiffHeader; readonly track: TrackOutput } | undefined;

  constructor(output: ExtractorOutput) {
    this.#output = output;
  }

  async read(input: ExtractorInput): Promise<boolean> {
    const { header, track } = (this.#opened ??= await this.#open(input));
    const { position } = input;
    const wantedBytes = Math.min(sampleBytesOf(header), header.dataEnd - position);
    const bytes = wantedBytes > 0 ? (await input.peek(wantedBytes)).subarray(0, wantedBytes) : undefined;
    if (!bytes || bytes.length < header.blockBytes) {
      this.#reportSeekMap(input, header);
      return false;
    }
    const data = bytes.subarray(0, bytes.length - (bytes.length % header.blockBytes));
    track.writeSample({ timeUs: timeUsAt(header, position), flags: SampleFlag.KEY_FRAME, data });
    input.seek(position + data.length);
    return true;
  }

  async seek(input: ExtractorInput, timeUs: number): Promise<void> {
    if (!this.#opened) return;
    const { header } = this.#opened;
    const { dataStart, blockBytes, blockFrames, sampleRate } = header;
    const wantedBytes = Math.floor(usToFrames(timeUs, sampleRate) / blockFrames) * blockBytes;
    const offset = Math.max(0, Math.min(wantedBytes, endOf(header, input) - dataStart - blockBytes));
    input.seek(dataStart + offset - (offset % sampleBytesOf(header)));
  }

  async #open(input: ExtractorInput): Promise<{ header: AiffHeader; track: TrackOutput }> {
    const header = await readAiffHeader(input);
    const track = this.#output.addTrack('audio');
    track.setFormat(header.format);
    this.#output.endTracks();
    this.#output.addMetadata(header.metadata);
    input.seek(header.dataStart);
    input.keepFrom(undefined);
    this.#reportSeekMap(input, header);
    return { header, track };
  }

  #reportSeekMap(input: ExtractorInput, header: AiffHeader): void {
    const end = endOf(header, input);
    const durationUs = end < Infinity ? timeUsAt(header, Math.max(end, header.dataStart)) : undefined;
    this.#output.setSeekMap({ isSeekable: input.access !== 'sequential', durationUs });
  }
}

function endOf({ dataEnd }: AiffHeader, input: ExtractorInput): number {
  return Math.min(dataEnd, input.sizeBytes ?? Infinity);
}

function timeUsAt({ dataStart, blockBytes, blockFrames, sampleRate }: AiffHeader, position: number): number {
  return Math.round(framesToUs(Math.floor((position - dataStart) / blockBytes) * blockFrames, sampleRate));
}

function sampleBytesOf({ blockBytes, blockFrames, sampleRate }: AiffHeader): number {
  const blockCount = Math.min(sampleRate / blockFrames / SAMPLES_PER_SECOND, MAX_SAMPLE_BYTES / blockBytes);
  return Math.max(1, Math.floor(blockCount)) * blockBytes;
}
