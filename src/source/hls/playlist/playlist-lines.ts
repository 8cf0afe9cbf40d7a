// The syntax that both kinds of playlist share: RFC 8216 sections 4.1 and 4.2, and the variables of its second edition.
import { ErrorCode, PlaybackError } from '../../../model/errors.js';
import { MAX_LINES, tooMany } from '../../../model/limits.js';
import { withoutLogin } from '../../../model/media-input.js';
import { US_PER_SECOND } from '../../../model/time.js';

const TAG = /^#\s*(EXT[\w-]*)\s*(?::\s*(.*))?$/is;
/** People also type single quotes, and their editors curl double ones. */
const ATTRIBUTE = /\s*([\w-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'(?=\s*(?:,|$))|[“”]([^“”]*)[“”]|([^",]*))[\s,]*/y;
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const MAX_QUOTED_LETTERS = 80;
/** Variables may name each other, so a few lines could otherwise fill the memory. */
const MAX_SUBSTITUTED_LETTERS = 32 * 1024 * 1024;

export type Variables = ReadonlyMap<string, string>;
export type Attributes = Readonly<Record<string, string | undefined>>;

/** EXT-X-START. */
export interface StartPoint {
  /** From the end, if negative. */
  readonly offsetUs: number;
  readonly isPrecise: boolean;
}

/** Walks the tags and URIs of a playlist, and takes in EXT-X-DEFINE on the way. Its errors name the present line. */
export class PlaylistLines {
  /** After redirects. */
  readonly uri: string;
  readonly variables = new Map<string, string>();
  /** In upper case and without `#`. Empty for a URI. */
  tag = '';
  value = '';
  readonly #lines: readonly string[];
  readonly #importable: Variables | undefined;
  #lineNumber = 0;
  #substitutedLetters = 0;

  constructor(text: string, uri: string, importable?: Variables) {
    this.uri = uri;
    this.#lines = splitLines(text);
    this.#importable = importable;
    if (this.#lines.length > MAX_LINES) throw this.unsupported(tooMany('lines of a playlist', MAX_LINES));
    if (!this.next() || this.tag !== 'EXTM3U') throw this.malformed('a playlist must start with #EXTM3U');
  }

  /** From 1. */
  get lineNumber(): number {
    return this.#lineNumber;
  }

  /** Returns `false` at the end. */
  next(): boolean {
    for (let index = this.#lineNumber; index < this.#lines.length; index++) {
      const line = this.#lines[index].trim();
      const match = line[0] === '#' ? TAG.exec(line) : undefined;
      if (!line || match === null) continue;
      this.#lineNumber = index + 1;
      this.tag = match?.[1].toUpperCase() ?? '';
      this.value = match ? (match[2] ?? '') : this.#substitute(line);
      if (this.tag !== 'EXT-X-DEFINE') return true;
      this.#define(this.attributes());
    }
    return false;
  }

  /** With names in upper case. */
  attributes(): Attributes {
    const attributes: Record<string, string> = {};
    for (let at = 0; at < this.value.length; at = ATTRIBUTE.lastIndex) {
      ATTRIBUTE.lastIndex = at;
      const match = ATTRIBUTE.exec(this.value);
      if (!match) throw this.malformed('the attributes are not of the form NAME=value');
      attributes[match[1].toUpperCase()] = this.#substitute(match[2] ?? match[3] ?? match[4] ?? match[5]).trim();
    }
    return attributes;
  }

  required(attributes: Attributes, name: string): string {
    const value = attributes[name];
    if (!value) throw this.malformed(`${name} is missing`);
    return value;
  }

  count(text: string, what: string): number {
    if (!/^\d+$/.test(text.trim())) throw this.malformed(`${what} is not a whole number`);
    if (Number.isSafeInteger(Number(text))) return Number(text);
    throw this.unsupported(`${what} is over the limit of 2^53`);
  }

  secondsAsUs(text: string, what: string): number {
    const timeUs = DECIMAL.test(text.trim()) ? Math.round(Number(text) * US_PER_SECOND) : NaN;
    if (!Number.isSafeInteger(timeUs)) throw this.malformed(`${what} is not a number of seconds`);
    return timeUs;
  }

  startPoint(): StartPoint {
    const attributes = this.attributes();
    const offsetUs = this.secondsAsUs(this.required(attributes, 'TIME-OFFSET'), 'TIME-OFFSET');
    return { offsetUs, isPrecise: isYes(attributes.PRECISE) };
  }

  malformed(reason: string): PlaybackError {
    return this.#error(ErrorCode.PARSING_MANIFEST_MALFORMED, reason);
  }

  unsupported(reason: string): PlaybackError {
    return this.#error(ErrorCode.PARSING_MANIFEST_UNSUPPORTED, reason);
  }

  #error(errorCode: number, reason: string): PlaybackError {
    const lineNumber = Math.max(1, this.#lineNumber);
    const quoted = JSON.stringify(withoutLogin(this.#lines[lineNumber - 1].trim()).slice(0, MAX_QUOTED_LETTERS));
    return new PlaybackError(errorCode, `line ${lineNumber} of ${fileNameOf(this.uri)}: ${reason}: ${quoted}`);
  }

  #define({ NAME, VALUE, IMPORT, QUERYPARAM }: Attributes): void {
    const name = NAME ?? IMPORT ?? QUERYPARAM;
    if (!name) throw this.malformed('the variable has no name');
    const value = NAME ? VALUE : IMPORT ? this.#importable?.get(name) : queryParameterOf(this.uri, name);
    if (value === undefined) throw this.malformed('the variable has no value');
    this.variables.set(name, value);
  }

  #substitute(text: string): string {
    if (!text.includes('{$')) return text;
    return text.replace(/\{\$([\w-]+)\}/g, (_, name: string) => {
      const value = this.variables.get(name);
      if (value === undefined) throw this.malformed(`the variable ${name} is not defined`);
      this.#substitutedLetters += value.length;
      if (this.#substitutedLetters <= MAX_SUBSTITUTED_LETTERS) return value;
      throw this.unsupported(tooMany('letters that variables stand for', MAX_SUBSTITUTED_LETTERS));
    });
  }
}

/** It stops one line past the limit. */
export function splitLines(text: string): string[] {
  return text.split(/\r\n|\r|\n/, MAX_LINES + 1);
}

export function isYes(value: string | undefined): boolean {
  return value?.toUpperCase() === 'YES';
}

/** For messages. The query is left out, as it often holds a token. */
export function fileNameOf(uri: string): string {
  return uri.split(/[?#]/, 1)[0].split(/[/\\]/).at(-1)?.slice(0, MAX_QUOTED_LETTERS) || 'the playlist';
}

function queryParameterOf(uri: string, name: string): string | undefined {
  const pairs = /\?([^#]*)/.exec(uri)?.[1].split('&');
  const value = pairs?.find((pair) => pair.startsWith(`${name}=`))?.slice(name.length + 1);
  try {
    return value && decodeURIComponent(value);
  } catch {
    return value;
  }
}
