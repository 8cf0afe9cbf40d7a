import type { TimedCues } from '../../model/cue.js';
import { malformedContainer, unsupportedContainer } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import { decodeText } from '../encoding/decode-text.js';
import { checkSubtitleSize, splitSubtitleLines } from '../limits.js';
import type { SubtitleDecoder, SubtitleSample } from '../subtitle-decoder.js';
import { parseTtml } from '../ttml/ttml.js';
import { parseTimingLine } from './clock-time.js';
import { SsaParser } from './ssa.js';
import { parseSubrip } from './subrip.js';
import { parseWebvtt } from './webvtt.js';

/** Marks where files were joined, padding, and the end-of-file character of DOS. */
const STRAY_CHARACTERS = ['\ufeff', '\0', '\x1a'];

/** For samples that are each a SubRip, WebVTT, SSA or TTML file. Names and MIME types lie, so the content decides. */
export class SubtitleFileDecoder implements SubtitleDecoder {
  #track: { readonly format: Format; readonly ssa: SsaParser } | undefined;

  decode({ data, format, timeUs }: SubtitleSample): TimedCues[] {
    const text = readText(data, format).trimStart();
    if (!text) return [];
    // In MP4 the times of TTML are the track's (ISO/IEC 14496-30). Those of Matroska count from the sample.
    if (text.startsWith('<') && /<(\w+:)?tt[\s>/]/.test(text))
      return place(parseTtml(text), format.subsampleOffsetUs ?? 0);
    return place(this.#parseLines(text, format), format.subsampleOffsetUs ?? timeUs);
  }

  #parseLines(text: string, format: Format): TimedCues[] {
    const lines = splitSubtitleLines(text);
    if (/^WEBVTT/i.test(text)) return parseWebvtt(lines);
    const first = lines.find((line) => parseTimingLine(line) ?? /^\s*(\[Script Info\]|Dialogue:)/i.test(line));
    if (first === undefined) {
      if (text.includes('-->') && !text.startsWith('<')) throw malformedContainer('no subtitle has readable times');
      // An HLS segment without cues may have only its time stamp map.
      if (text.startsWith('X-TIMESTAMP-MAP')) return [];
      throw unsupportedContainer('the subtitles are not SubRip, WebVTT, SSA or TTML');
    }
    if (!parseTimingLine(first)) return this.#ssaParserOf(format).parse(lines);
    return format.sampleMimeType === MimeType.TEXT_VTT && !first.includes(',')
      ? parseWebvtt(lines)
      : parseSubrip(lines);
  }

  #ssaParserOf(format: Format): SsaParser {
    if (this.#track?.format === format) return this.#track.ssa;
    const ssa = new SsaParser();
    // The columns of the samples come first in the data, and overrule those of the header after them.
    for (const data of [...(format.initializationData ?? [])].reverse())
      ssa.parse(splitSubtitleLines(readText(data, format)));
    this.#track = { format, ssa };
    return ssa;
  }
}

function readText(data: Uint8Array, format: Format): string {
  checkSubtitleSize(data);
  const text = STRAY_CHARACTERS.reduce((rest, stray) => rest.replaceAll(stray, ''), decodeText(data, format));
  // Converting a file's line ends twice doubles the carriage return.
  return text.replace(/\r\r\n|\r\n?/g, '\n');
}

/** Moves cues by `offsetUs`, sorts them, and drops those that would never show. */
function place(parsed: readonly TimedCues[], offsetUs: number): TimedCues[] {
  return parsed
    .filter(({ cues, startTimeUs, endTimeUs = Infinity }) => cues.length && startTimeUs < endTimeUs)
    .map(({ cues, startTimeUs, endTimeUs }) => ({
      cues,
      startTimeUs: startTimeUs + offsetUs,
      ...(endTimeUs !== undefined && { endTimeUs: endTimeUs + offsetUs }),
    }))
    .sort((a, b) => a.startTimeUs - b.startTimeUs);
}
