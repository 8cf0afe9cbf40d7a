// SegmentBase, SegmentList and SegmentTemplate: ISO/IEC 23009-1 clause 5.3.9.
import { MAX_SEGMENTS, tooMany } from '../../model/limits.js';
import { US_PER_SECOND } from '../../model/time.js';
import { childOf, childrenOf, type XmlElement } from '../../text/xml.js';
import { holderOf, malformed, numberOf, rangeOf, stringOf, ticksOf, unsupported } from './attributes.js';
import type { SegmentInfo } from './manifest.js';
import { type Resource, SegmentIndex, ticksToUs } from './segment-index.js';
import { fillTemplate, type TemplateValues } from './segment-template.js';
import { firstSegments, parseTimeline, type TimedRun } from './segment-timeline.js';

const KINDS = ['SegmentTemplate', 'SegmentList', 'SegmentBase'];

/** The representations of a set mostly share one timeline, which may be long. */
const parsedTimelines = /* @__PURE__ */ new WeakMap<XmlElement, { key: string; runs: TimedRun[] }>();

/** Counts the entries that are made for one manifest. Each of many representations may inherit a long list. */
export class SegmentBudget {
  #leftCount = MAX_SEGMENTS;

  take(count: number): void {
    this.#leftCount -= count;
    if (this.#leftCount < 0) throw unsupported(tooMany('segments', MAX_SEGMENTS));
  }
}

/** `levels` are the representation, its adaptation set and its period. */
export function parseSegmentInfo(
  levels: readonly XmlElement[],
  periodDurationUs: number | undefined,
  budget: SegmentBudget,
): SegmentInfo {
  const kind = levels.flatMap((level) => KINDS.filter((name) => childOf(level, name))).at(0) ?? 'SegmentBase';
  const elements = levels.flatMap((level) => childOf(level, kind) ?? []);
  const stated = new StatedSegments(elements, levels[0], budget);
  const common = {
    init: stated.init(),
    timeOffsetUs: ticksToUs(Number(stated.offsetTicks), stated.timescale),
    availabilityOffsetUs: stated.availabilityOffsetUs(),
  };
  if (kind === 'SegmentTemplate') return { ...common, index: stated.templateIndex(periodDurationUs) };
  if (kind === 'SegmentList') return { ...common, index: stated.listIndex(periodDurationUs) };
  const indexResource = stated.indexResource();
  if (indexResource) return { ...common, indexResource };
  const runs = [{ firstOrdinal: 0, count: 1, startTicks: 0, durationTicks: periodDurationUs ?? Infinity }];
  const index = new SegmentIndex({ runs, timescale: US_PER_SECOND, locate: () => ({ reference: '' }) });
  return { ...common, index, isWhole: true };
}

/** What the elements of one kind say together. The innermost wins. */
class StatedSegments {
  readonly timescale: number;
  readonly offsetTicks: bigint;
  readonly #elements: readonly XmlElement[];
  readonly #budget: SegmentBudget;
  readonly #startNumber: number;
  readonly #values: TemplateValues;

  constructor(elements: readonly XmlElement[], representation: XmlElement, budget: SegmentBudget) {
    this.#budget = budget;
    this.#elements = elements;
    this.timescale = this.#number('timescale', 1) ?? 1;
    this.offsetTicks = ticksOf(holderOf(elements, 'presentationTimeOffset'), 'presentationTimeOffset') ?? 0n;
    this.#startNumber = this.#number('startNumber') ?? 1;
    this.#values = {
      RepresentationID: stringOf(representation, 'id'),
      Bandwidth: numberOf(representation, 'bandwidth'),
    };
  }

  availabilityOffsetUs(): number {
    const name = 'availabilityTimeOffset';
    return this.#string(name) === 'INF' ? Infinity : (this.#number(name, -Infinity) ?? 0) * US_PER_SECOND;
  }

  init(): Resource | undefined {
    const template = this.#string('initialization');
    if (template) return { reference: fillTemplate(template, this.#values) };
    const element = this.#child('Initialization');
    return element && resourceOf(element, 'sourceURL', 'range');
  }

  indexResource(): Resource | undefined {
    const range = rangeOf(holderOf(this.#elements, 'indexRange'), 'indexRange');
    if (range && range.lengthBytes !== 1) return { reference: '', range };
    const element = this.#child('RepresentationIndex');
    return element && resourceOf(element, 'sourceURL', 'range');
  }

  templateIndex(periodDurationUs: number | undefined): SegmentIndex {
    const template = this.#string('media');
    if (!template) throw malformed(this.#elements[0], 'has no media attribute');
    const count = (this.#number('endNumber') ?? Infinity) - this.#startNumber + 1;
    const [startNumber, values] = [this.#startNumber, this.#values];
    const locate = (ordinal: number, { time, firstOrdinal, durationTicks, numberShift }: TimedRun): Resource => {
      const Time = time + BigInt(ordinal - firstOrdinal) * BigInt(Math.round(durationTicks));
      return { reference: fillTemplate(template, { ...values, Time, Number: startNumber + numberShift + ordinal }) };
    };
    return new SegmentIndex({ runs: this.#runs(count, periodDurationUs), timescale: this.timescale, locate });
  }

  listIndex(periodDurationUs: number | undefined): SegmentIndex {
    const list = this.#elements.find((element) => childOf(element, 'SegmentURL'));
    const urls = childrenOf(list, 'SegmentURL');
    this.#budget.take(urls.length);
    const resources = urls.map((url) => resourceOf(url, 'media', 'mediaRange'));
    const runs = this.#runs(resources.length, periodDurationUs);
    const isNominal = !this.#child('SegmentTimeline');
    return new SegmentIndex({ runs, timescale: this.timescale, isNominal, locate: (ordinal) => resources[ordinal] });
  }

  /** For at most `maxCount` segments. */
  #runs(maxCount: number, periodDurationUs: number | undefined): TimedRun[] {
    if (maxCount <= 0) return [];
    const timeline = this.#child('SegmentTimeline');
    if (timeline) return this.#timelineRuns(timeline, maxCount);
    const wholeTicks = maxCount === 1 ? ((periodDurationUs ?? Infinity) / US_PER_SECOND) * this.timescale : undefined;
    const durationTicks = this.#number('duration') || wholeTicks;
    if (!durationTicks) throw malformed(this.#elements[0], 'has neither a duration nor a SegmentTimeline');
    return [{ firstOrdinal: 0, count: maxCount, startTicks: 0, durationTicks, time: this.offsetTicks, numberShift: 0 }];
  }

  #timelineRuns(timeline: XmlElement, maxCount: number): TimedRun[] {
    const key = `${this.offsetTicks} ${this.#startNumber} ${maxCount}`;
    const known = parsedTimelines.get(timeline);
    if (known?.key === key) return known.runs;
    const entries = childrenOf(timeline, 'S');
    this.#budget.take(entries.length);
    const runs = firstSegments(parseTimeline(entries, this.offsetTicks, this.#startNumber), maxCount);
    parsedTimelines.set(timeline, { key, runs });
    return runs;
  }

  #string(name: string): string | undefined {
    return stringOf(holderOf(this.#elements, name), name);
  }

  #number(name: string, min?: number): number | undefined {
    return numberOf(holderOf(this.#elements, name), name, min);
  }

  #child(name: string): XmlElement | undefined {
    return this.#elements.flatMap((element) => childOf(element, name) ?? []).at(0);
  }
}

function resourceOf(element: XmlElement, urlName: string, rangeName: string): Resource {
  return { reference: stringOf(element, urlName) ?? '', range: rangeOf(element, rangeName) };
}
