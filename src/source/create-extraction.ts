import { dataSourceFor } from '../datasource/input-data-source.js';
import { Extraction } from '../extractors/extraction/extraction.js';
import { DataSourceInput } from '../extractors/input/data-source-input.js';
import type { MediaInput } from '../model/media-input.js';
import type { PipelineParts } from './pipeline-parts.js';

/** An extraction of `media` that is yet to be opened. */
export function createExtraction(
  media: MediaInput,
  { clock, dataSourceFactory, extractors }: PipelineParts,
  headers?: Readonly<Record<string, string>>,
): Extraction {
  const { source, uri } = dataSourceFor(media, { clock, dataSourceFactory });
  return new Extraction({ input: new DataSourceInput({ source, uri, headers, clock }), extractors });
}
