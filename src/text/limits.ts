import { unsupportedContainer } from '../model/errors.js';

/** For a subtitle file or one sample of a track. */
export const MAX_SUBTITLE_BYTES = 32 * 1024 * 1024;

export function checkSubtitleSize({ length }: Uint8Array): void {
  if (length <= MAX_SUBTITLE_BYTES) return;
  throw unsupportedContainer(`subtitles of ${length} bytes are over the limit of ${MAX_SUBTITLE_BYTES}`);
}
