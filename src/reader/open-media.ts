import { blameItem } from '../model/errors.js';
import { isMediaInput, type MediaInput, nameOfInput } from '../model/media-input.js';
import { createExtraction } from '../source/create-extraction.js';
import type { PipelineParts } from '../source/pipeline-parts.js';
import { MediaReader } from './media-reader.js';

export interface OpenMediaOptions extends Partial<PipelineParts> {
  /** Sent with each HTTP request. */
  readonly headers?: Readonly<Record<string, string>>;
}

export async function openReader(
  input: MediaInput,
  parts: PipelineParts,
  { headers }: OpenMediaOptions,
): Promise<MediaReader> {
  if (!isMediaInput(input)) throw new TypeError('input must be a path, URL, Uint8Array, Blob or ReadableStream');
  const name = nameOfInput(input);
  const extraction = createExtraction(input, parts, headers);
  try {
    await extraction.open();
  } catch (thrown) {
    extraction.release();
    throw blameItem(name, thrown);
  }
  return new MediaReader({ extraction, decoders: parts.decoders, name });
}
