// The body of a TTML 1 document: what each paragraph shows, and when (clause 10).
import type { CuePosition, TimedCues } from '../../model/cue.js';
import { malformedContainer, unsupportedContainer } from '../../model/errors.js';
import { childOf, parseXml, type XmlElement, XmlError, XmlLimitError } from '../xml.js';
import { type Run, showParagraph } from './ttml-paragraph.js';
import { lookOf, type TtmlStyle, TtmlStyles } from './ttml-styles.js';
import { timeReaderOf } from './ttml-time.js';

const CONTENT_ELEMENTS = ['div', 'p', 'span', 'br'];
/** Each that is broken costs an exception. */
const MAX_SALVAGED_PARAGRAPHS = 65_536;

/** What an element hands down. */
interface Scope {
  readonly startTimeUs: number;
  readonly endTimeUs: number;
  readonly style: TtmlStyle;
  readonly region: string;
  readonly keepsSpace: boolean;
  /** Those of the paragraph that it is in. */
  readonly runs?: Run[];
}

export function parseTtml(text: string): TimedCues[] {
  let root: XmlElement;
  try {
    root = parseXml(text);
  } catch (thrown) {
    if (thrown instanceof XmlLimitError) throw unsupportedContainer(thrown.message);
    if (!(thrown instanceof XmlError)) throw thrown;
    const salvaged = salvage(text);
    if (!salvaged) throw malformedContainer(`the TTML is malformed: ${thrown.message}`);
    root = salvaged;
  }
  return new TtmlBody(root).read();
}

/** Of a document that is not well-formed: the head, and each paragraph that is well-formed by itself. */
function salvage(text: string): XmlElement | undefined {
  const [start, ...pieces] = text.split(/(?=<(?:\w+:)?p[\s>])/, MAX_SALVAGED_PARAGRAPHS + 1);
  const paragraphs = pieces.flatMap((piece) => parseIfWellFormed(piece) ?? []);
  const rootName = /<((?:\w+:)?tt)[\s>]/.exec(start)?.[1];
  const root = parseIfWellFormed(`${start.split(/<(?:\w+:)?body[\s>]/)[0]}</${rootName}>`);
  if (!root || !paragraphs.length) return undefined;
  const body = { ...root, name: 'body', attributes: new Map<string, string>(), children: paragraphs };
  return { ...root, children: [...root.children, body] };
}

function parseIfWellFormed(text: string): XmlElement | undefined {
  try {
    return parseXml(text);
  } catch (thrown) {
    if (thrown instanceof XmlError) return undefined;
    throw thrown;
  }
}

class TtmlBody {
  readonly #root: XmlElement;
  readonly #styles: TtmlStyles;
  readonly #timeUsOf: (expression: string) => number;
  /** Paragraphs with one region and time are the lines of one cue. */
  readonly #paragraphs = new Map<string, { runs: Run[]; position: CuePosition }>();

  constructor(root: XmlElement) {
    this.#root = root;
    this.#styles = new TtmlStyles(root);
    this.#timeUsOf = timeReaderOf(root);
  }

  read(): TimedCues[] {
    const body = childOf(this.#root, 'body');
    const keepsSpace = this.#root.attributes.get('space') === 'preserve';
    if (body) this.#visit(body, { startTimeUs: 0, endTimeUs: Infinity, style: {}, region: '', keepsSpace }, 0);
    return [...this.#paragraphs.values()].flatMap(({ runs, position }) => showParagraph(runs, position));
  }

  /** Its times count from `baseTimeUs`. Returns when it ends, for what follows it in a sequence. */
  #visit(element: XmlElement, parent: Scope, baseTimeUs: number): number {
    let scope = this.#scopeOf(element, parent, baseTimeUs);
    if (!(scope.startTimeUs < scope.endTimeUs)) return baseTimeUs;
    if (scope.style.display === 'none') return scope.endTimeUs;
    if (element.name === 'p') scope = { ...scope, runs: this.#startParagraph(scope) };
    if (element.name === 'br') this.#addRun('\n', { ...scope, keepsSpace: true });
    const isSequence = element.attributes.get('timeContainer') === 'seq';
    let lastEndUs = scope.startTimeUs;
    for (const child of element.children) {
      if (typeof child === 'string') this.#addRun(child, scope);
      else if (CONTENT_ELEMENTS.includes(child.name)) {
        lastEndUs = Math.max(lastEndUs, this.#visit(child, scope, isSequence ? lastEndUs : scope.startTimeUs));
      }
    }
    return element.attributes.has('end') || element.attributes.has('dur') ? scope.endTimeUs : lastEndUs;
  }

  #scopeOf(element: XmlElement, parent: Scope, baseTimeUs: number): Scope {
    const { attributes } = element;
    const [beginUs = 0, endUs = Infinity, durationUs = Infinity] = ['begin', 'end', 'dur'].map((name) => {
      const expression = attributes.get(name);
      return expression ? this.#timeUsOf(expression) : undefined;
    });
    return {
      startTimeUs: baseTimeUs + beginUs,
      endTimeUs: Math.min(parent.endTimeUs, baseTimeUs + Math.min(endUs, beginUs + durationUs)),
      style: { ...parent.style, ...this.#styles.of(element) },
      region: attributes.get('region') ?? parent.region,
      keepsSpace: attributes.has('space') ? attributes.get('space') === 'preserve' : parent.keepsSpace,
      runs: parent.runs,
    };
  }

  #startParagraph(scope: Scope): Run[] {
    const position = this.#styles.positionOf({ ...this.#styles.named(scope.region), ...scope.style });
    const key = JSON.stringify([
      scope.startTimeUs,
      scope.endTimeUs,
      position,
      scope.endTimeUs < Infinity || this.#paragraphs.size,
    ]);
    const paragraph = this.#paragraphs.get(key) ?? { runs: [], position };
    this.#paragraphs.set(key, paragraph);
    if (paragraph.runs.length) this.#addRun('\n', { ...scope, keepsSpace: true, runs: paragraph.runs });
    return paragraph.runs;
  }

  #addRun(text: string, { runs, startTimeUs, endTimeUs, keepsSpace, style, region }: Scope): void {
    runs?.push({ text, startTimeUs, endTimeUs, keepsSpace, look: lookOf({ ...this.#styles.named(region), ...style }) });
  }
}
