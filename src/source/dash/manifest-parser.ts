import { definedFields } from '../../model/defined-fields.js';
import { ErrorCode, PlaybackError } from '../../model/errors.js';
import { tooMany } from '../../model/limits.js';
import { usToMs } from '../../model/time.js';
import type { LiveConfiguration } from '../../model/timeline/timeline.js';
import { childOf, childrenOf, parseXml, textOf, type XmlElement, XmlError, XmlLimitError } from '../../text/xml.js';
import { resolveUri } from '../manifest/resolve-uri.js';
import { descriptorsOf, durationUsOf, malformed, numberOf, stringOf, unixTimeUsOf, unsupported } from './attributes.js';
import { type BaseUrl, parseBaseUrls } from './base-urls.js';
import { parseEventStream } from './event-stream.js';
import type { AdaptationSet, Manifest, Period } from './manifest.js';
import { parseFormats } from './representation-format.js';
import { reconcileLengths } from './rough-lengths.js';
import { parseSegmentInfo, SegmentBudget } from './segment-info.js';

const SWITCHING_SCHEME = 'urn:mpeg:dash:adaptation-set-switching:2016';
const TRICK_MODE_SCHEME = 'http://dashif.org/guidelines/trickmode';
const MAX_PERIODS = 10_000;
/** Of a period. */
const MAX_REPRESENTATIONS = 1000;

interface PlacedPeriod extends Pick<Period, 'startUs' | 'durationUs'> {
  readonly element: XmlElement;
}

/** `uri` is where the text came from, after redirects. Throws error 3002 with the line, or 3004. */
export function parseManifest(text: string, uri: string): Manifest {
  const mpd = parseRoot(text);
  const isDynamic = stringOf(mpd, 'type') === 'dynamic';
  const durationUs = durationUsOf(mpd, 'mediaPresentationDuration');
  const baseUrls = parseBaseUrls(mpd, [{ uri, location: '', priority: 1, isManifest: true }]);
  const placed = placePeriods(mpd, isDynamic, durationUs);
  const ids = placed.map(({ element }) => stringOf(element, 'id'));
  const areIdsUnique = new Set(ids).size === ids.length;
  const budget = new SegmentBudget();
  const periods = placed.map(({ element, startUs, durationUs }, index): Period => {
    const id = ids[index];
    const period = {
      id,
      uid: id !== undefined && areIdsUnique ? `#${id}` : `@${startUs}`,
      startUs,
      durationUs,
      isCut: placed.length > 1 || stringOf(element, 'duration') !== undefined,
      adaptationSets: parseAdaptationSets(element, parseBaseUrls(element, baseUrls), budget, durationUs),
      eventStreams: childrenOf(element, 'EventStream').map((stream) => parseEventStream(stream, text)),
    };
    if (isDynamic) return period;
    if (durationUs === undefined) return withDurationOfSegments(period, element);
    return period.isCut ? period : reconcileLengths(period, durationUs);
  });
  const playable = periods.filter(({ adaptationSets }) => adaptationSets.length);
  if (!playable.length) throw nothingToPlay(mpd);
  const location = textOf(childOf(mpd, 'Location'));
  return {
    uri,
    isDynamic,
    durationUs,
    location: location && isDynamic ? resolveUri(uri, location) : undefined,
    availabilityStartUs: unixTimeUsOf(mpd, 'availabilityStartTime') ?? 0,
    publishTimeUs: isDynamic ? unixTimeUsOf(mpd, 'publishTime') : undefined,
    updatePeriodUs: durationUsOf(mpd, 'minimumUpdatePeriod'),
    timeShiftDepthUs: durationUsOf(mpd, 'timeShiftBufferDepth') || Infinity,
    liveConfiguration: parseLiveConfiguration(mpd),
    utcTimings: descriptorsOf([mpd], 'UTCTiming'),
    title: textOf(childOf(childOf(mpd, 'ProgramInformation'), 'Title')) || undefined,
    periods: playable,
  };
}

function parseRoot(text: string): XmlElement {
  try {
    const root = parseXml(text);
    if (root.name !== 'MPD') throw malformed(root, 'stands where <MPD> should');
    return root;
  } catch (cause) {
    if (cause instanceof XmlLimitError) throw unsupported(cause.message);
    if (!(cause instanceof XmlError)) throw cause;
    throw new PlaybackError(ErrorCode.PARSING_MANIFEST_MALFORMED, `malformed MPD: ${cause.message}`, { cause });
  }
}

function nothingToPlay(mpd: XmlElement): PlaybackError {
  const isRemote = childrenOf(mpd, 'Period').some((period) => stringOf(period, 'href'));
  if (isRemote) return unsupported('the periods of the MPD are remote elements (XLink), which are not loaded');
  return malformed(mpd, 'has no Period with a Representation of sound, pictures or text');
}

/** ISO/IEC 23009-1 clause 5.3.2.1. It leaves out periods of no length, and those that are only announced. */
function placePeriods(mpd: XmlElement, isDynamic: boolean, totalUs: number | undefined): PlacedPeriod[] {
  const elements = childrenOf(mpd, 'Period');
  if (elements.length > MAX_PERIODS) throw unsupported(tooMany('periods', MAX_PERIODS));
  const placed: PlacedPeriod[] = [];
  for (const element of elements) {
    const before = placed.at(-1) ?? { startUs: 0, durationUs: 0 };
    const followingUs = before.durationUs === undefined ? undefined : before.startUs + before.durationUs;
    const startUs = durationUsOf(element, 'start') ?? followingUs;
    if (startUs === undefined && isDynamic) break;
    if (startUs === undefined) throw malformed(element, 'has no start, and the one before it no duration');
    if (startUs < before.startUs) throw malformed(element, 'starts earlier than the one before it');
    placed.push({ element, startUs, durationUs: durationUsOf(element, 'duration') });
  }
  return placed
    .map((period, index) => {
      const roomUs = (placed.at(index + 1)?.startUs ?? Infinity) - period.startUs;
      const statedUs = period.durationUs ?? (roomUs < Infinity ? roomUs : remainderUs(period, totalUs));
      return { ...period, durationUs: statedUs === undefined ? undefined : Math.min(statedUs, roomUs) };
    })
    .filter(({ durationUs }) => durationUs !== 0);
}

function remainderUs({ startUs }: PlacedPeriod, totalUs: number | undefined): number | undefined {
  if (!totalUs) return undefined;
  // A recording of a live stream may keep its start, and state its own length.
  return totalUs >= startUs ? totalUs - startUs : totalUs;
}

function withDurationOfSegments(period: Period, element: XmlElement): Period {
  const infos = period.adaptationSets.flatMap((set) => set.representations.map(({ segments }) => segments));
  if (infos.some(({ index }) => index?.count === Infinity))
    throw malformed(element, 'has no end, yet the MPD is static');
  const endsUs = infos.flatMap(({ index, isWhole }) => (isWhole ? [] : (index?.endUs ?? [])));
  const endUs = Math.max(0, ...endsUs);
  return { ...period, isCut: false, durationUs: endUs > 0 && endUs < Infinity ? Math.round(endUs) : undefined };
}

function parseAdaptationSets(
  period: XmlElement,
  baseUrls: readonly BaseUrl[],
  budget: SegmentBudget,
  durationUs?: number,
): AdaptationSet[] {
  const elements = childrenOf(period, 'AdaptationSet');
  if (elements.flatMap((set) => childrenOf(set, 'Representation')).length > MAX_REPRESENTATIONS) {
    throw unsupported(tooMany('representations in a period', MAX_REPRESENTATIONS));
  }
  const [setIds, keys] = [new Set<string>(), new Set<string>()];
  return elements.flatMap((element, setIndex) => {
    if (descriptorsOf([element], 'EssentialProperty').some(({ scheme }) => scheme === TRICK_MODE_SCHEME)) return [];
    const id = claim(setIds, stringOf(element, 'id') ?? `@${setIndex}`);
    const setBaseUrls = parseBaseUrls(element, baseUrls);
    const parsed = childrenOf(element, 'Representation').flatMap((child) => {
      const formats = parseFormats([child, element]);
      if (!formats) return [];
      const representation = {
        ...formats,
        key: claim(keys, formats.format.id ?? id),
        hasEventMessages: descriptorsOf([child, element], 'InbandEventStream').length > 0,
        baseUrls: parseBaseUrls(child, setBaseUrls),
        segments: parseSegmentInfo([child, element, period], durationUs, budget),
        element: child,
      };
      if (representation.segments.isWhole && representation.baseUrls[0].isManifest) {
        throw malformed(child, 'names no segments');
      }
      return [representation];
    });
    const switchesTo = ['SupplementalProperty', 'EssentialProperty']
      .flatMap((name) => descriptorsOf([element], name))
      .flatMap(({ scheme, value }) => (scheme === SWITCHING_SCHEME ? value.split(/\s*,\s*/) : []));
    // Some packagers put sound and pictures into one set.
    return [...new Set(parsed.map(({ type }) => type))].map((type, index) => {
      const representations = parsed.filter((representation) => representation.type === type);
      return { id: index ? claim(setIds, id) : id, type, switchesTo, representations };
    });
  });
}

/** `name`, made unique among `taken`. */
function claim(taken: Set<string>, name: string): string {
  const unique = taken.has(name) ? `${name}~${taken.size}` : name;
  taken.add(unique);
  return unique;
}

/** Annex K. */
function parseLiveConfiguration(mpd: XmlElement): LiveConfiguration {
  const service = childOf(mpd, 'ServiceDescription');
  const [latency, rate] = [childOf(service, 'Latency'), childOf(service, 'PlaybackRate')];
  const delayUs = durationUsOf(mpd, 'suggestedPresentationDelay');
  return definedFields({
    targetOffsetMs: numberOf(latency, 'target') ?? (delayUs ? usToMs(delayUs) : undefined),
    minOffsetMs: numberOf(latency, 'min'),
    maxOffsetMs: numberOf(latency, 'max'),
    minPlaybackSpeed: numberOf(rate, 'min') || undefined,
    maxPlaybackSpeed: numberOf(rate, 'max') || undefined,
  });
}
