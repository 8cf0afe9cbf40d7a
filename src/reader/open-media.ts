import { blameItem } from '../model/errors.js';
import { isMediaInput, type MediaInput, nameOfInput } from '../model/media-input.js';
import { checkStuckTimeoutMs } from '../model/stuck-timer.js';
import { msToUs } from '../model/time.js';
import { createExtraction } from '../source/create-extraction.js';
import type { PipelineParts } from '../source/pipeline-parts.js';
import { BoundedWaits } from './bounded-waits.js';
import { MediaReader } from './media-reader.js';

export interface OpenMediaOptions extends Partial<PipelineParts> {
  /** Sent with each HTTP request. */
  readonly headers?: Readonly<Record<string, string>>;
  /** How long the input or a decoder may keep a call waiting without progress. Default: 10 minutes. */
  readonly stuckTimeoutMs?: number;
}

export async function openReader(
  input: MediaInput,
  parts: PipelineParts,
  { headers, stuckTimeoutMs }: OpenMediaOptions,
): Promise<MediaReader> {
  if (!isMediaInput(input)) throw new TypeError('input must be a path, URL, Uint8Array, Blob or ReadableStream');
  const name = nameOfInput(input);
  const waits = new BoundedWaits({ clock: parts.clock, limitUs: msToUs(checkStuckTimeoutMs(stuckTimeoutMs)), name });
  const dataSourceFactory = waits.arrivals.watch(parts.dataSourceFactory);
  const extraction = createExtraction(input, { ...parts, dataSourceFactory }, headers);
  waits.getPosition = () => extraction.inputPosition;
  try {
    await waits.forInput(extraction.open());
  } catch (thrown) {
    extraction.release();
    throw blameItem(name, thrown);
  }
  return new MediaReader({ extraction, decoders: parts.decoders, name, waits });
}
