import type { ExtractorFactory, ExtractorInput, ExtractorOutput } from '../../extractors/extractor.js';
import { parseBoxHeader } from '../../extractors/mp4/box-header.js';
import { fragmentedMp4Extractor } from '../../extractors/mp4/index.js';
import { sniff } from '../../extractors/sniff.js';
import { tsExtractor } from '../../extractors/ts/index.js';
import { unsupportedContainer } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { MAX_SUBTITLE_BYTES, tooLarge } from '../../model/limits.js';
import { SampleFlag } from '../../model/sample.js';
import type { Chunk, ChunkExtractor } from '../chunk/chunk-source.js';
import type { Representation } from './manifest.js';
import { isTextFile } from './representation-format.js';

const EBML_MAGIC = [0x1a, 0x45, 0xdf, 0xa3];
const HEAD_BYTES = 16;
const FIRST_BOX_TYPES = ['ftyp', 'styp', 'moov', 'sidx', 'free', 'skip', 'moof', 'emsg', 'prft', 'pdin', 'uuid'];

export interface SegmentExtractorOptions {
  readonly representation: Representation;
  /** Those of its whole group, so that each format's extractor has the same tracks. */
  readonly captionFormats: readonly Format[];
  /** For a representation that is one plain file. */
  readonly extractors: readonly ExtractorFactory[];
}

export function isEbml(bytes: Uint8Array): boolean {
  return EBML_MAGIC.every((byte, index) => bytes[index] === byte);
}

/** Goes by the content of `input`, but for text files. */
export async function createSegmentExtractor(
  input: ExtractorInput,
  output: ExtractorOutput,
  { representation: { format, segments }, captionFormats, extractors }: SegmentExtractorOptions,
): Promise<ChunkExtractor> {
  const { timeOffsetUs } = segments;
  if (isTextFile(format)) return textFileExtractor(output, format, timeOffsetUs);
  if (segments.isWhole && !segments.init) {
    const extractor = await (await sniff(input, extractors)).create(output);
    return { startChunk() {}, read: (data) => extractor.read(data), release: () => extractor.release?.() };
  }
  const head = await input.peek(HEAD_BYTES);
  if (isEbml(head)) {
    const { MatroskaExtractor } = await import('../../extractors/matroska/matroska-extractor.js');
    return new MatroskaExtractor(output, { isChunked: true });
  }
  if (FIRST_BOX_TYPES.includes(parseBoxHeader(head)?.type ?? '')) {
    const options = { isSegmented: true, enableEmsgTrack: true, captionFormats };
    const extractor = await fragmentedMp4Extractor(options).create(output);
    return {
      startChunk: ({ startUs }, data) => extractor.seek(data, startUs + timeOffsetUs),
      read: (data) => extractor.read(data),
    };
  }
  const ts = tsExtractor({ mode: 'hls', captionFormats });
  if (!(await ts.sniff(input))) throw unsupportedContainer('it is not MP4, WebM or MPEG-TS');
  const extractor = await ts.create(output);
  return {
    startChunk: ({ startUs }) =>
      extractor.startSegment({ firstSampleTimeUs: 0, offsetUs: 0, recentTimeUs: startUs + timeOffsetUs }),
    read: (data) => extractor.read(data),
    release: () => extractor.release?.(),
  };
}

/** Each file is one sample, at the start of its segment. */
function textFileExtractor(output: ExtractorOutput, format: Format, timeOffsetUs: number): ChunkExtractor {
  const track = output.addTrack('text');
  let timeUs = 0;
  track.setFormat({ ...format, subsampleOffsetUs: 0 - timeOffsetUs });
  output.endTracks();
  return {
    startChunk: ({ startUs }: Chunk) => void (timeUs = startUs + timeOffsetUs),
    async read(input) {
      const sizeBytes = await input.fill(MAX_SUBTITLE_BYTES + 1);
      if (sizeBytes > MAX_SUBTITLE_BYTES) throw unsupportedContainer(tooLarge('subtitles', MAX_SUBTITLE_BYTES));
      track.writeSample({ timeUs, flags: SampleFlag.KEY_FRAME, data: await input.readExactly(sizeBytes, 'the text') });
      return false;
    },
  };
}
