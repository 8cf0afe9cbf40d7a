import { createSubtitleDecoder } from '../../src/text/default-subtitle-decoders.js';

/** Decodes one sample, by default a file of unknown format. */
export async function decode(content, { timeUs = 0, ...fields } = {}) {
  const format = { sampleMimeType: 'text/x-unknown', ...fields };
  return (await createSubtitleDecoder(format)).decode({ timeUs, format, data: Buffer.from(content) });
}

export async function cuesOf(content, options?) {
  return (await decode(content, options)).flatMap(({ cues }) => cues);
}

/** `[start, end, text]`, in seconds. */
export async function timeline(content, options?) {
  return (await decode(content, options)).map(({ startTimeUs, endTimeUs, cues }) => [
    startTimeUs / 1e6,
    endTimeUs && endTimeUs / 1e6,
    cues.map(({ text }) => text).join('|'),
  ]);
}

export const subrip = (text) => `1\n00:00:01,000 --> 00:00:02,000\n${text}\n`;
