import { ErrorCode, PlaybackError } from '../model/errors.js';
import type { Format } from '../model/format.js';
import type { SubtitleDecoder } from './subtitle-decoder.js';

const LOADERS = new Map<string, (format: Format) => Promise<SubtitleDecoder>>([]);

/** `text/x-unknown` stands for a subtitle file of any format: files are told by their content. */
export function supportsSubtitles({ sampleMimeType }: Format): boolean {
  return LOADERS.has(sampleMimeType);
}

/** Loads only the code that `format` needs. */
export async function createSubtitleDecoder(format: Format): Promise<SubtitleDecoder> {
  const load = LOADERS.get(format.sampleMimeType);
  if (load) return load(format);
  throw new PlaybackError(ErrorCode.DECODING_FORMAT_UNSUPPORTED, `no decoder takes ${format.sampleMimeType} subtitles`);
}
