// 3GPP TS 26.245, clauses 5.15 to 5.17.
import { byteOrderMarkOf, decodeUtf8OrLatin1, decodeUtf16 } from '../../extractors/metadata/text-encodings.js';
import { unsignedAt } from '../../extractors/mp4/box-header.js';
import type { CueStyle, TimedCues } from '../../model/cue.js';
import { colorOf } from '../colors.js';
import { BOTTOM_CENTER, keypadPosition } from '../files/keypad.js';
import { checkSubtitleSize } from '../limits.js';
import { StyledText } from '../styled-text.js';
import type { SubtitleDecoder, SubtitleSample } from '../subtitle-decoder.js';
import { bodyOf } from './sample-boxes.js';

const COUNT_BYTES = 2;
const STYLE_RECORD_BYTES = 12;
/** Offsets in the sample description. */
const [HORIZONTAL_JUSTIFICATION, VERTICAL_JUSTIFICATION, DEFAULT_STYLE] = [4, 5, 18];
const Face = { BOLD: 1, ITALIC: 2, UNDERLINE: 4 } as const;

/** A sample shows until the next, and an empty one clears the screen. */
export class Tx3gDecoder implements SubtitleDecoder {
  decode({ data, format, timeUs }: SubtitleSample): TimedCues[] {
    checkSubtitleSize(data);
    const textEnd = data.length < COUNT_BYTES ? 0 : COUNT_BYTES + unsignedAt(data, 0, COUNT_BYTES);
    const bytes = data.subarray(COUNT_BYTES, textEnd);
    // Style records count characters, not UTF-16 units.
    const characters = [...(byteOrderMarkOf(bytes) ? decodeUtf16(bytes) : decodeUtf8OrLatin1(bytes))];
    const description = format.initializationData?.[0] ?? new Uint8Array(0);
    const hasDefaults = description.length >= DEFAULT_STYLE + STYLE_RECORD_BYTES;
    const defaultStyle = hasDefaults ? styleOf(description.subarray(DEFAULT_STYLE)) : {};

    const text = new StyledText();
    let doneCount = 0;
    const appendUntil = (end: number, style: CueStyle): void => {
      text.append(
        characters
          .slice(doneCount, end)
          .join('')
          .replace(/\r\n?|[\u0085\u2028\u2029]/g, '\n'),
        style,
      );
      doneCount = Math.max(doneCount, end);
    };
    const records = bodyOf(data.subarray(textEnd), 'styl');
    for (let at = COUNT_BYTES; at + STYLE_RECORD_BYTES <= records.length; at += STYLE_RECORD_BYTES) {
      appendUntil(unsignedAt(records, at, 2), defaultStyle);
      appendUntil(unsignedAt(records, at + 2, 2), styleOf(records.subarray(at)));
    }
    appendUntil(characters.length, defaultStyle);
    const position = keypadPosition(hasDefaults ? keypadDigitOf(description) : BOTTOM_CENTER);
    return [{ startTimeUs: timeUs, cues: text.toCues(position) }];
  }
}

/** Opaque white is what writers put when they mean no colour. */
function styleOf(record: Uint8Array): CueStyle {
  const [face, , red, green, blue, alpha] = record.subarray(6, STYLE_RECORD_BYTES);
  const color = colorOf(red, green, blue, alpha);
  return {
    bold: Boolean(face & Face.BOLD),
    italic: Boolean(face & Face.ITALIC),
    underline: Boolean(face & Face.UNDERLINE),
    color: color === '#ffffff' || !alpha ? undefined : color,
  };
}

/** A justification is 0 for the left or top, 1 for the middle and -1 for the right or bottom. */
function keypadDigitOf(description: Uint8Array): number {
  const [column, row] = [HORIZONTAL_JUSTIFICATION, VERTICAL_JUSTIFICATION].map((at) => Math.min(description[at], 2));
  // Both are zero where the writer never set them.
  return column || row ? 7 - 3 * row + column : BOTTOM_CENTER;
}
