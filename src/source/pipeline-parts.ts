import type { DataSourceFactory } from '../datasource/data-source.js';
import type { DecoderFactory } from '../decoders/decoder-choice.js';
import { defaultDecoders } from '../decoders/default-decoders.js';
import { defaultExtractors } from '../extractors/default-extractors.js';
import type { ExtractorFactory } from '../extractors/extractor.js';
import type { Clock } from '../model/clock.js';

/** What a host must give. The package's entries bring these for the web and for Node. */
export interface HostParts {
  readonly clock: Clock;
  /** Opens URIs. */
  readonly dataSourceFactory: DataSourceFactory;
}

/** The parts that both the player and the reader let their user replace. */
export interface PipelineParts extends HostParts {
  /** Tried in order. Default: `defaultExtractors()`. */
  readonly extractors: readonly ExtractorFactory[];
  /** The first that handles a format gets it. Default: `defaultDecoders()`. */
  readonly decoders: readonly DecoderFactory[];
}

export function completeParts(
  options: Partial<PipelineParts>,
  createHostParts: (clock?: Clock) => HostParts,
): PipelineParts {
  const host = createHostParts(options.clock);
  const {
    dataSourceFactory = host.dataSourceFactory,
    extractors = defaultExtractors(),
    decoders = defaultDecoders(),
  } = options;
  if (typeof dataSourceFactory !== 'function') throw new TypeError('dataSourceFactory must be a function');
  if (!Array.isArray(extractors)) throw new TypeError('extractors must be an array');
  if (!Array.isArray(decoders)) throw new TypeError('decoders must be an array');
  return { clock: host.clock, dataSourceFactory, extractors, decoders };
}
