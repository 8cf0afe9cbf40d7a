import { ErrorCode, PlaybackError } from '../model/errors.js';
import type { Format } from '../model/format.js';
import { MimeType } from '../model/mime-types.js';
import type { SubtitleDecoder } from './subtitle-decoder.js';
import { isSubtitleType, type SubtitleType } from './subtitle-types.js';

type Loader = (format: Format) => Promise<SubtitleDecoder>;

const loadFileDecoder: Loader = async () =>
  new (await import('./files/subtitle-file-decoder.js')).SubtitleFileDecoder();
const loadCea608Decoder: Loader = async (format) =>
  new (await import('./cea608/cea608-decoder.js')).Cea608Decoder(format);

const LOADERS: Readonly<Record<SubtitleType, Loader>> = {
  [MimeType.APPLICATION_SUBRIP]: loadFileDecoder,
  [MimeType.TEXT_VTT]: loadFileDecoder,
  [MimeType.TEXT_SSA]: loadFileDecoder,
  [MimeType.APPLICATION_TTML]: loadFileDecoder,
  [MimeType.TEXT_UNKNOWN]: loadFileDecoder,
  [MimeType.APPLICATION_MP4VTT]: async () => new (await import('./mp4/mp4-webvtt-decoder.js')).Mp4WebvttDecoder(),
  [MimeType.APPLICATION_TX3G]: async () => new (await import('./mp4/tx3g-decoder.js')).Tx3gDecoder(),
  [MimeType.APPLICATION_CEA608]: loadCea608Decoder,
  [MimeType.APPLICATION_MP4CEA608]: loadCea608Decoder,
};

/** Loads only the code that `format` needs. */
export async function createSubtitleDecoder(format: Format): Promise<SubtitleDecoder> {
  if (isSubtitleType(format.sampleMimeType)) return LOADERS[format.sampleMimeType](format);
  throw new PlaybackError(ErrorCode.DECODING_FORMAT_UNSUPPORTED, `no decoder takes ${format.sampleMimeType} subtitles`);
}
