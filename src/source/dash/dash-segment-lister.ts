import type { DataSpec } from '../../datasource/data-source.js';
import type { Cancellation } from '../../model/cancellation.js';
import { MAX_SEGMENTS, tooMany } from '../../model/limits.js';
import type { XmlElement } from '../../text/xml.js';
import { loadResource } from '../manifest/manifest-loader.js';
import type { ListerRequest, SegmentLister } from '../offline/segment-lister.js';
import type { HostParts } from '../pipeline-parts.js';
import { unsupported } from './attributes.js';
import { specOf } from './base-urls.js';
import { isDoubtful, isMissing } from './doubtful-segments.js';
import { loadIndex } from './index-loader.js';
import { parseManifest } from './manifest-parser.js';
import type { Period, Representation } from './manifest.js';
import { segmentsFrom } from './segment-order.js';
import { switchingGroupsOf, trackGroupOf } from './switching-groups.js';

interface Listing {
  readonly context: HostParts;
  readonly headers: DataSpec['headers'];
  readonly cancellation: Cancellation;
  readonly specs: DataSpec[];
}

/** It lists the preferred base URL, which is the one that playback asks first. */
export const listDashSegments: SegmentLister = async (context, { uri, text, headers, choose }, cancellation) => {
  const { isDynamic, periods } = parseManifest(text, uri);
  if (isDynamic) throw unsupported('a live stream cannot be downloaded');
  const listing: Listing = { context, headers, cancellation, specs: [] };
  const unwanted: XmlElement[] = [];
  for (const period of periods) {
    const chosen = chosenIn(period, choose);
    for (const representation of period.adaptationSets.flatMap((set) => set.representations)) {
      if (chosen.has(representation)) await list(listing, period, representation);
      else unwanted.push(representation.element);
    }
  }
  return { text: without(text, unwanted), specs: listing.specs };
};

/** Sound that is chosen without the pictures that it is muxed with takes the smallest of them. */
function chosenIn(period: Period, choose: ListerRequest['choose']): Set<Representation> {
  const groups = switchingGroupsOf(period);
  const formats = choose(groups.flatMap((group) => [trackGroupOf(group), ...group.embedded.map((it) => it.group)]));
  const chosen = groups.flatMap(({ representations, embedded }) => {
    const own = representations.filter(({ format }) => formats.has(format));
    if (own.length || !embedded.some(({ group }) => group.type === 'audio' && formats.has(group.formats[0])))
      return own;
    return [...representations].sort((a, b) => (a.format.bitrate ?? 0) - (b.format.bitrate ?? 0)).slice(0, 1);
  });
  return new Set(chosen);
}

async function list(
  listing: Listing,
  period: Period,
  { segments, baseUrls: [baseUrl] }: Representation,
): Promise<void> {
  const { context, headers, cancellation, specs } = listing;
  const { index, specs: leading } = segments.index
    ? { index: segments.index, specs: segments.init ? [specOf(baseUrl, segments.init, headers)] : [] }
    : await loadIndex(context, { segments, baseUrl, headers, periodDurationUs: period.durationUs }, cancellation);
  specs.push(...leading);
  for (const segment of segmentsFrom(index, period, 0)) {
    const spec = specOf(baseUrl, index.resourceOf(segment), headers);
    if (isDoubtful(index, segment, period) && !(await exists(listing, spec))) break;
    if (specs.push(spec) > MAX_SEGMENTS) throw unsupported(tooMany('segments', MAX_SEGMENTS));
  }
}

async function exists({ context, cancellation }: Listing, spec: DataSpec): Promise<boolean> {
  try {
    await loadResource(context, { ...spec, lengthBytes: 1 }, { cancellation, dataType: 'index' });
    return true;
  } catch (thrown) {
    if (isMissing(thrown)) return false;
    throw thrown;
  }
}

function without(text: string, elements: readonly XmlElement[]): string {
  const cuts = [...elements].sort((a, b) => a.startIndex - b.startIndex);
  const kept = cuts.map(({ startIndex }, index) => text.slice(cuts[index - 1]?.endIndex ?? 0, startIndex));
  return kept.join('') + text.slice(cuts.at(-1)?.endIndex ?? 0);
}
