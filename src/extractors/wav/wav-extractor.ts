import { betweenTags } from '../edges/between-tags.js';
import { findSignature } from '../edges/leading-junk.js';
import type { Extractor, ExtractorInput, ExtractorOutput } from '../extractor.js';
import { CHUNK_HEADER_BYTES } from './chunks.js';
import { WAV_SIGNATURE } from './signature.js';
import { WavBlocks } from './wav-blocks.js';
import { readWavHeader } from './wav-header.js';
import { wrappedFramesExtractor } from './wrapped-frames.js';

export function createWavExtractor(output: ExtractorOutput): Extractor {
  return betweenTags(new WavExtractor(output), output, hasRiffSize);
}

function hasRiffSize(head: Uint8Array, sizeBytes: number): boolean {
  if (head.length < CHUNK_HEADER_BYTES) return false;
  return CHUNK_HEADER_BYTES + new DataView(head.buffer, head.byteOffset).getUint32(4, true) === sizeBytes;
}

/** Reads the header, which tells whether the sound comes in equal blocks or in sync frames. */
class WavExtractor implements Extractor {
  readonly #output: ExtractorOutput;
  #sound: Extractor | undefined;

  constructor(output: ExtractorOutput) {
    this.#output = output;
  }

  async read(input: ExtractorInput): Promise<boolean> {
    if (this.#sound) return this.#sound.read(input);
    const output = this.#output;
    await findSignature(input, WAV_SIGNATURE);
    const header = await readWavHeader(input);
    output.addMetadata(header.metadata);
    input.seek(header.dataStart);
    this.#sound = await wrappedFramesExtractor(input, output, header.format.codecs);
    if (this.#sound) return this.#sound.read(input);
    const blocks = (this.#sound = new WavBlocks(output, header));
    await blocks.open(input);
    return true;
  }

  async seek(input: ExtractorInput, timeUs: number): Promise<void> {
    await this.#sound?.seek(input, timeUs);
  }
}
