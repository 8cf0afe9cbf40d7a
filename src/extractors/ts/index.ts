import type { ExtractorFactory, ExtractorOutput } from '../extractor.js';
import type { TsExtractorOptions, TsSegmentExtractor } from './options.js';
import { sniffPackets } from './sniff-packets.js';

export type { TsExtractorOptions, TsPayload, TsPayloadReader, TsSegmentExtractor, TsStreamHandler } from './options.js';
export type { Descriptor as TsDescriptor, ElementaryStream as TsStream } from './program-tables.js';

const PACKET_BYTES = 188;
const MODES = ['single-pmt', 'multi-pmt', 'hls'];

/** MPEG transport streams, with packets of 188, 192 or 204 bytes. */
export function tsExtractor(
  options: TsExtractorOptions = {},
): Omit<ExtractorFactory, 'create'> & { create(output: ExtractorOutput): Promise<TsSegmentExtractor> } {
  const { mode, timestampSearchBytes: searchBytes } = options;
  if (mode !== undefined && !MODES.includes(mode))
    throw new TypeError(`mode must be one of ${MODES.join(', ')}, got ${mode}`);
  if (searchBytes !== undefined && !(Number.isInteger(searchBytes) && searchBytes > 0)) {
    throw new RangeError(`timestampSearchBytes must be a positive integer, got ${searchBytes}`);
  }
  return {
    name: 'MPEG-TS',
    sniff: sniffPackets,
    async create(output) {
      const tags = mode === 'hls' ? undefined : import('../edges/between-tags.js');
      const [{ TsExtractor }, forFiles] = await Promise.all([import('./ts-extractor.js'), tags]);
      const extractor = new TsExtractor(output, options);
      if (!forFiles) return extractor;
      const untagged = forFiles.betweenTags(extractor, output, (_, sizeBytes) => sizeBytes % PACKET_BYTES === 0);
      return { ...untagged, startSegment: () => extractor.startSegment() };
    },
  };
}
