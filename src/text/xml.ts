// The part of XML 1.0 that manifests and subtitles use. A DTD is passed over, so no entity of its own is ever expanded.
import { overLimit, tooMany } from '../model/limits.js';

/** Readers may recurse. */
const MAX_DEPTH = 200;
const MAX_ELEMENTS = 1_000_000;
const MAX_CODE_POINT = 0x10ffff;
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

const TAG_NAME = /<([^\s<>/=!?"']+)/y;
const ATTRIBUTE = /\s*([^\s<>/="']+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
const TAG_END = /\s*(\/?)>/y;
const END_TAG = /<\/([^\s<>]+)\s*>/y;
const DOCTYPE = /<!DOCTYPE[^[>]*([[>])/iy;

export interface XmlElement {
  /** Without its prefix. */
  readonly name: string;
  /** By name without prefix. One that has no prefix wins. */
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly (XmlElement | string)[];
  /** From 1. */
  readonly line: number;
  /** Where it stands in the text, with its tags. */
  readonly startIndex: number;
  readonly endIndex: number;
}

/** The message names the line. */
export class XmlError extends Error {}

/** The text may well be valid. */
export class XmlLimitError extends XmlError {}

/** Returns the root. Throws an `XmlError` if the text is cut short or its tags do not match. */
export function parseXml(text: string): XmlElement {
  return new XmlParser(text).parse();
}

export function childrenOf(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent?.children.filter((child): child is XmlElement => isNamed(child, name)) ?? [];
}

export function childOf(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return parent?.children.find((child): child is XmlElement => isNamed(child, name));
}

/** Its own text, trimmed. */
export function textOf(element: XmlElement | undefined): string | undefined {
  return element?.children
    .filter((child) => typeof child === 'string')
    .join('')
    .trim();
}

function isNamed(child: XmlElement | string, name: string): boolean {
  return typeof child !== 'string' && child.name === name;
}

interface OpenElement {
  readonly tagName: string;
  readonly element: XmlElement & { children: (XmlElement | string)[]; endIndex: number };
}

class XmlParser {
  readonly #text: string;
  readonly #open: OpenElement[] = [];
  #root: XmlElement | undefined;
  #index = 0;
  #elementCount = 0;
  #line = 1;
  #nextBreakIndex: number;

  constructor(text: string) {
    this.#text = text;
    this.#nextBreakIndex = text.indexOf('\n');
  }

  /** What follows the root is ignored, since servers pad their answers. */
  parse(): XmlElement {
    while (!this.#root || this.#open.length) {
      const tagIndex = this.#text.indexOf('<', this.#index);
      if (tagIndex < 0) throw this.#cutShort();
      if (tagIndex > this.#index) this.#addText(unescape(this.#text.slice(this.#index, tagIndex)));
      this.#index = tagIndex;
      this.#readMarkup();
    }
    return this.#root;
  }

  #readMarkup(): void {
    if (this.#isAt('</')) this.#readEndTag();
    else if (this.#isAt('<!--')) this.#readUntil('-->');
    else if (this.#isAt('<?')) this.#readUntil('?>');
    else if (this.#isAt('<![CDATA[')) this.#addText(this.#readUntil(']]>').slice('<![CDATA['.length));
    else if (this.#isAt('<!')) this.#skipDoctype();
    else this.#readStartTag();
  }

  #skipDoctype(): void {
    if (this.#expect(DOCTYPE, 'a declaration')[1] === '>') return;
    this.#readUntil(']');
    this.#readUntil('>');
  }

  #readStartTag(): void {
    const [startIndex, line] = [this.#index, this.#currentLine()];
    const [, tagName] = this.#expect(TAG_NAME, 'a tag');
    const attributes = new Map<string, string>();
    for (let found; (found = this.#match(ATTRIBUTE));) {
      const [, fullName, doubleQuoted, singleQuoted] = found;
      const name = localName(fullName);
      if (fullName.startsWith('xmlns') || (name !== fullName && attributes.has(name))) continue;
      attributes.set(name, unescape(doubleQuoted ?? singleQuoted));
    }
    const [, isEmpty] = this.#expect(TAG_END, `the tag <${tagName}>`);
    if (++this.#elementCount > MAX_ELEMENTS) throw new XmlLimitError(tooMany('XML elements', MAX_ELEMENTS));
    if (this.#open.length === MAX_DEPTH) throw new XmlLimitError(overLimit('the nesting of XML', MAX_DEPTH));
    const element = { name: localName(tagName), attributes, children: [], line, startIndex, endIndex: this.#index };
    this.#open.at(-1)?.element.children.push(element);
    this.#root ??= element;
    if (!isEmpty) this.#open.push({ tagName, element });
  }

  #readEndTag(): void {
    const [, tagName] = this.#expect(END_TAG, 'an end tag');
    const open = this.#open.pop();
    if (!open) throw this.#error(`</${tagName}> closes nothing`);
    if (open.tagName !== tagName) {
      throw this.#error(`</${tagName}> does not close the <${open.tagName}> of line ${open.element.line}`);
    }
    open.element.endIndex = this.#index;
  }

  #addText(text: string): void {
    this.#open.at(-1)?.element.children.push(text);
  }

  #isAt(start: string): boolean {
    return this.#text.startsWith(start, this.#index);
  }

  #readUntil(end: string): string {
    const endIndex = this.#text.indexOf(end, this.#index);
    if (endIndex < 0) throw this.#cutShort();
    const text = this.#text.slice(this.#index, endIndex);
    this.#index = endIndex + end.length;
    return text;
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#index;
    const found = pattern.exec(this.#text);
    if (found) this.#index = pattern.lastIndex;
    return found;
  }

  #expect(pattern: RegExp, what: string): RegExpExecArray {
    const found = this.#match(pattern);
    if (found) return found;
    throw this.#error(`${what} is ${this.#text.includes('>', this.#index) ? 'malformed' : 'cut short'}`);
  }

  #currentLine(): number {
    while (this.#nextBreakIndex >= 0 && this.#nextBreakIndex < this.#index) {
      this.#line++;
      this.#nextBreakIndex = this.#text.indexOf('\n', this.#nextBreakIndex + 1);
    }
    return this.#line;
  }

  #cutShort(): XmlError {
    const open = this.#open.at(-1);
    this.#index = this.#text.length;
    return this.#error(open ? `it is cut short inside <${open.tagName}>` : 'it has no XML element');
  }

  #error(reason: string): XmlError {
    return new XmlError(`line ${this.#currentLine()}: ${reason}`);
  }
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** Any other ampersand stays, as people leave them bare in URLs. */
function unescape(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);/g, (whole, name: string) => {
    if (!name.startsWith('#')) return ENTITIES[name];
    const codePoint = Number(`0${name.slice(1)}`);
    return codePoint <= MAX_CODE_POINT ? String.fromCodePoint(codePoint) : whole;
  });
}
