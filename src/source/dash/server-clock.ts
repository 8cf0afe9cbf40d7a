// UTCTiming: ISO/IEC 23009-1 clause 5.8.5.7.
import type { DataSpec } from '../../datasource/data-source.js';
import { Cancellation } from '../../model/cancellation.js';
import { US_PER_MS, US_PER_SECOND } from '../../model/time.js';
import { type LoadedResource, loadManifest } from '../manifest/manifest-loader.js';
import { resolveUri } from '../manifest/resolve-uri.js';
import type { HostParts } from '../pipeline-parts.js';
import { finite, parseUnixTimeUs } from './attributes.js';
import type { Manifest } from './manifest.js';

const SCHEME = /^urn:mpeg:dash:utc:(direct|http-iso|http-xsdate|http-head):201[24]$/;
const MAX_TIME_SERVERS = 3;
const MAX_TIME_BYTES = 1024;
/** A later answer would say little about the time, and playback waits for it. */
const TIME_OUT_US = 4_000_000;
/** Clocks drift, and a monotonic one stands still while the machine sleeps. */
const SYNC_INTERVAL_US = 600_000_000;
/** HTTP dates count whole seconds. A smaller difference is noise, which would unsettle the speed control. */
const MIN_CORRECTION_US = 2_000_000;
/** A guessed time is wrong if it is this far, and some segments more, from the newest segment. */
const MAX_EDGE_LAG_US = 20_000_000;

/** The time by which a live stream's segments become available. */
export class ServerClock {
  /** What to add to the `Clock` for Unix time. */
  offsetUs: number;
  readonly #context: HostParts;
  readonly #headers: DataSpec['headers'];
  #isStated = false;
  #nextSyncUs = -Infinity;

  constructor(context: HostParts, headers: DataSpec['headers']) {
    this.#context = context;
    this.#headers = headers;
    this.offsetUs = Date.now() * US_PER_MS - context.clock.nowUs();
  }

  nowUs(): number {
    return this.#context.clock.nowUs() + this.offsetUs;
  }

  /** Asks for the time if that is due. It never rejects: without an answer it goes by the manifest's response. */
  async synchronize(manifest: Manifest, response: LoadedResource, cancellation: Cancellation): Promise<void> {
    const { clock } = this.#context;
    const loadedUs = clock.nowUs();
    if (loadedUs < this.#nextSyncUs) return;
    const statedUs = await this.#ask(manifest, cancellation);
    if (cancellation.isCancelled) return;
    this.#nextSyncUs = loadedUs + SYNC_INTERVAL_US;
    if (statedUs === undefined && this.#isStated) return;
    const offsetUs = statedUs ?? (dateUsOf(response) ?? NaN) - loadedUs;
    const isFirst = statedUs !== undefined && !this.#isStated;
    if (isFirst || Math.abs(offsetUs - this.offsetUs) > MIN_CORRECTION_US) this.offsetUs = offsetUs;
    this.#isStated ||= isFirst;
  }

  /** Where no server has stated the time, the newest listed segment, which ends at `edgeUs`, can prove it wrong. */
  checkAgainst(edgeUs: number, segmentDurationUs: number): void {
    const errorUs = this.nowUs() - edgeUs;
    if (this.#isStated || Math.abs(errorUs) <= MAX_EDGE_LAG_US + 2 * segmentDurationUs) return;
    this.offsetUs -= errorUs;
    this.#isStated = true;
  }

  /** Resolves with the offset by the first source that answers. */
  async #ask({ utcTimings, uri }: Manifest, cancellation: Cancellation): Promise<number | undefined> {
    const sources = utcTimings.flatMap(({ scheme, value }) => {
      const method = SCHEME.exec(scheme)?.[1];
      return method ? (method === 'direct' ? [value] : value.split(/\s+/)).map((text) => ({ method, text })) : [];
    });
    const loadedUs = this.#context.clock.nowUs();
    let askedCount = 0;
    for (const { method, text } of sources) {
      if (method !== 'direct' && ++askedCount > MAX_TIME_SERVERS) continue;
      const offsetUs =
        method === 'direct'
          ? (parseUnixTimeUs(text) ?? NaN) - loadedUs
          : await this.#fetch(uri, text, method === 'http-head', cancellation).catch(() => NaN);
      if (Number.isFinite(offsetUs)) return offsetUs;
    }
    return undefined;
  }

  async #fetch(manifestUri: string, reference: string, isHead: boolean, outer: Cancellation): Promise<number> {
    const { clock } = this.#context;
    const uri = resolveUri(manifestUri, reference);
    // Time servers are often a third party's, which must not see the item's credentials.
    const headers = originOf(uri) === originOf(manifestUri) ? this.#headers : undefined;
    const cancellation = new Cancellation();
    const cancel = (): void => cancellation.cancel();
    const stops = [clock.schedule(TIME_OUT_US, cancel), outer.onCancel(cancel)];
    try {
      const spec = { uri, position: 0, lengthBytes: isHead ? 1 : undefined, headers };
      const answer = await loadManifest(this.#context, spec, {
        cancellation,
        dataType: 'time',
        maxBytes: MAX_TIME_BYTES,
      });
      // The time of arrival errs on the side of asking late for a segment, rather than early.
      const timeUs = (isHead ? dateUsOf(answer) : parseUnixTimeUs(answer.text)) ?? NaN;
      return timeUs - clock.nowUs();
    } finally {
      for (const stop of stops) stop();
    }
  }
}

function dateUsOf({ responseHeaders: { date, age } }: LoadedResource): number | undefined {
  return finite(Date.parse(date) * US_PER_MS + (Number(age) || 0) * US_PER_SECOND);
}

function originOf(uri: string): string | undefined {
  return /^[^/?#]*\/\/[^/?#]*/.exec(uri)?.[0];
}
