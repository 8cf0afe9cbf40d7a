import { MimeType } from '../model/mime-types.js';

/** `text/x-unknown` stands for a subtitle file of any format: files are told by their content. */
const SUBTITLE_TYPES = [
  MimeType.APPLICATION_SUBRIP,
  MimeType.TEXT_VTT,
  MimeType.TEXT_SSA,
  MimeType.APPLICATION_TTML,
  MimeType.TEXT_UNKNOWN,
  MimeType.APPLICATION_MP4VTT,
  MimeType.APPLICATION_TX3G,
  MimeType.APPLICATION_CEA608,
  MimeType.APPLICATION_MP4CEA608,
] as const;

export type SubtitleType = (typeof SUBTITLE_TYPES)[number];

/** Whether there is a decoder for it. */
export function isSubtitleType(mimeType: string): mimeType is SubtitleType {
  return SUBTITLE_TYPES.some((type) => type === mimeType);
}
