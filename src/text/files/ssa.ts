// SubStation Alpha v4 and Advanced SubStation Alpha (v4+): the script's size, its styles and its dialogue.
import type { TimedCues } from '../../model/cue.js';
import { parseClockTimeUs } from './clock-time.js';
import { BOTTOM_CENTER } from './keypad.js';
import { keypadDigitOf, parseSsaColor, parseSsaText, type SsaScript, type SsaStyle } from './ssa-text.js';

const DEFAULT_EVENT_COLUMNS = 'Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text';
const PLAIN: SsaStyle = { look: {}, keypadDigit: BOTTOM_CENTER };
const DEFAULT_SIZE = { width: 384, height: 288 };
const MAX_COLUMNS = 64;

export class SsaParser {
  readonly #styles = new Map<string, SsaStyle>();
  #section = '';
  #eventColumns = columnsOf(DEFAULT_EVENT_COLUMNS);
  #styleColumns: string[] = [];
  #width = 0;
  #height = 0;

  /** Styles and columns are kept for later calls, as a track has them once, before its samples. */
  parse(lines: readonly string[]): TimedCues[] {
    return lines.flatMap((line) => this.#readLine(line.trim()) ?? []);
  }

  #readLine(line: string): TimedCues | undefined {
    if (line.startsWith('[')) this.#section = line.toLowerCase();
    const colonIndex = line.indexOf(':');
    const [key, value] = [line.slice(0, colonIndex).trim().toLowerCase(), line.slice(colonIndex + 1)];
    if (key === 'dialogue') return this.#readDialogue(fieldsOf(value, this.#eventColumns));
    if (key === 'style') this.#readStyle(fieldsOf(value, this.#styleColumns));
    if (key === 'playresx') this.#width = Math.max(Number(value), 0);
    if (key === 'playresy') this.#height = Math.max(Number(value), 0);
    if (key === 'format') {
      const columns = columnsOf(value);
      if (columns.includes('text')) this.#eventColumns = columns;
      else this.#styleColumns = columns;
    }
    return undefined;
  }

  #readStyle(fields: ReadonlyMap<string, string>): void {
    const isSet = (column: string): boolean => Boolean(Number(fields.get(column)));
    const color = parseSsaColor(fields.get('primarycolour') ?? '');
    this.#styles.set(styleNameOf(fields.get('name')), {
      look: {
        bold: isSet('bold'),
        italic: isSet('italic'),
        underline: isSet('underline'),
        strikethrough: isSet('strikeout'),
        color,
      },
      keypadDigit: keypadDigitOf(Number(fields.get('alignment')), this.#section === '[v4 styles]') ?? BOTTOM_CENTER,
    });
  }

  #readDialogue(fields: ReadonlyMap<string, string>): TimedCues | undefined {
    const [startTimeUs, endTimeUs] = ['start', 'end'].map((column) => parseClockTimeUs(fields.get(column) ?? ''));
    if (startTimeUs === undefined || endTimeUs === undefined) return undefined;
    const script = this.#script();
    const style = script.styleNamed(fields.get('style')) ?? script.styleNamed('default') ?? PLAIN;
    return { startTimeUs, endTimeUs, cues: parseSsaText(fields.get('text') ?? '', style, script) };
  }

  /** A script that states one side only is 4:3. */
  #script(): SsaScript {
    return {
      width: this.#width || (this.#height * 4) / 3 || DEFAULT_SIZE.width,
      height: this.#height || (this.#width * 3) / 4 || DEFAULT_SIZE.height,
      styleNamed: (name) => this.#styles.get(styleNameOf(name)),
    };
  }
}

function columnsOf(format: string): string[] {
  return format.split(',', MAX_COLUMNS).map((column) => column.trim().toLowerCase());
}

/** The last field may hold commas. */
function fieldsOf(line: string, columns: readonly string[]): Map<string, string> {
  const values = line.split(',');
  values.push(values.splice(columns.length - 1).join(','));
  return new Map(columns.map((column, index) => [column, values[index]?.trim() ?? '']));
}

function styleNameOf(written = ''): string {
  return written.replace(/^\*/, '').toLowerCase();
}
