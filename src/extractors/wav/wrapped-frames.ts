// Codecs whose frames lie in a data chunk as they do in a file of their own.
import type { Extractor, ExtractorInput, ExtractorOutput } from '../extractor.js';
import { AC3_SYNTAX, ADTS_SYNTAX, type FrameSyntax, MPEG_AUDIO_SYNTAX } from '../frame-file/frame-syntaxes.js';
import { sniffFrames } from '../frame-file/sniff-frames.js';

const CONTAINER_MIME_TYPE = 'audio/wav';

interface FramedCodec {
  /** Format tags, as in `codecs`. */
  readonly tags: readonly string[];
  readonly syntax: FrameSyntax;
  create(output: ExtractorOutput): Promise<Extractor>;
}

const FRAMED_CODECS: readonly FramedCodec[] = [
  {
    tags: ['50', '55'],
    syntax: MPEG_AUDIO_SYNTAX,
    create: async (output) => (await import('../mp3/mp3-extractor.js')).createMp3Extractor(output, CONTAINER_MIME_TYPE),
  },
  {
    tags: ['2000'],
    syntax: AC3_SYNTAX,
    create: async (output) => (await import('../ac3/ac3-extractor.js')).createAc3Extractor(output, CONTAINER_MIME_TYPE),
  },
  {
    tags: ['ff', '1600', '706d'],
    syntax: ADTS_SYNTAX,
    async create(output) {
      const [{ FrameFileExtractor }, { ADTS }] = await Promise.all([
        import('../frame-file/frame-file-extractor.js'),
        import('../elementary/adts.js'),
      ]);
      return new FrameFileExtractor({
        output,
        codec: ADTS,
        containerMimeType: CONTAINER_MIME_TYPE,
        hasTagTrack: false,
      });
    },
  },
];

/** What reads on from the input's position, if the format tag names such a codec and its frames are there. */
export async function wrappedFramesExtractor(
  input: ExtractorInput,
  output: ExtractorOutput,
  tag = '',
): Promise<Extractor | undefined> {
  const codec = FRAMED_CODECS.find(({ tags }) => tags.includes(tag));
  return codec && (await sniffFrames(input, codec.syntax)) ? codec.create(output) : undefined;
}
