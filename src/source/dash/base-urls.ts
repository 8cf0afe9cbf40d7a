// ISO/IEC 23009-1 clause 5.6, and the priorities of ETSI TS 103 285 clause 10.8.2.
import type { DataSpec } from '../../datasource/data-source.js';
import { schemeOf } from '../../datasource/uri-schemes.js';
import type { Clock } from '../../model/clock.js';
import { PlaybackError } from '../../model/errors.js';
import { childrenOf, textOf, type XmlElement } from '../../text/xml.js';
import { isOutOfReach, isRefusal } from '../chunk/load-errors.js';
import { resolveUri } from '../manifest/resolve-uri.js';
import { numberOf, stringOf } from './attributes.js';
import type { Resource } from './segment-index.js';

/** Each level multiplies them. */
const MAX_BASE_URLS = 16;
const EXCLUSION_US = 300_000_000;

export interface BaseUrl {
  readonly uri: string;
  /** Those that share it fail together. */
  readonly location: string;
  /** The lowest is preferred. */
  readonly priority: number;
  /** No element states one, so it is the manifest's own URI. */
  readonly isManifest?: boolean;
}

/** The base URLs within `element`, the preferred first. */
export function parseBaseUrls(element: XmlElement, parents: readonly BaseUrl[]): readonly BaseUrl[] {
  const children = childrenOf(element, 'BaseURL').slice(0, MAX_BASE_URLS);
  if (!children.length) return parents;
  const all = parents.flatMap((parent) =>
    children.map((child): BaseUrl => {
      const reference = textOf(child) ?? '';
      const uri = resolveUri(parent.uri, reference);
      const isOwnPlace = children.length > 1 || schemeOf(reference) !== undefined;
      const location = stringOf(child, 'serviceLocation') ?? (isOwnPlace ? uri : parent.location);
      return { uri, location, priority: numberOf(child, 'priority') ?? parent.priority };
    }),
  );
  const distinct = all.filter(({ uri }, index) => all.findIndex((other) => other.uri === uri) === index);
  return distinct.sort((a, b) => a.priority - b.priority).slice(0, MAX_BASE_URLS);
}

export function specOf({ uri }: BaseUrl, { reference, range }: Resource, headers: DataSpec['headers']): DataSpec {
  return { uri: resolveUri(uri, reference), position: 0, ...range, headers };
}

/** Remembers which locations have failed, for all tracks and periods of a stream. */
export class BaseUrlChooser {
  readonly #clock: Clock;
  readonly #excludedUntilUs = new Map<string, number>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  choose(baseUrls: readonly BaseUrl[]): BaseUrl {
    return baseUrls.find((baseUrl) => this.#isUsable(baseUrl)) ?? baseUrls[0];
  }

  /** Returns whether there is another to try. The last that is left stays in use. */
  exclude(failed: BaseUrl, baseUrls: readonly BaseUrl[]): boolean {
    const nowUs = this.#clock.nowUs();
    for (const [location, untilUs] of this.#excludedUntilUs)
      if (untilUs <= nowUs) this.#excludedUntilUs.delete(location);
    if (!baseUrls.some((other) => other.location !== failed.location && this.#isUsable(other))) return false;
    this.#excludedUntilUs.set(failed.location, nowUs + EXCLUSION_US);
    return true;
  }

  /** Runs `load` on one after another, until a server answers. */
  async tryEach<T>(baseUrls: readonly BaseUrl[], load: (baseUrl: BaseUrl) => Promise<T>): Promise<T> {
    for (let leftCount = baseUrls.length; ; leftCount--) {
      const baseUrl = this.choose(baseUrls);
      try {
        return await load(baseUrl);
      } catch (thrown) {
        const isOfServer = thrown instanceof PlaybackError && (isRefusal(thrown) || isOutOfReach(thrown));
        if (leftCount === 1 || !isOfServer || !this.exclude(baseUrl, baseUrls)) throw thrown;
      }
    }
  }

  #isUsable({ location }: BaseUrl): boolean {
    return (this.#excludedUntilUs.get(location) ?? -Infinity) <= this.#clock.nowUs();
  }
}
