import { bytesOfKey, type DrmConfiguration, normalizeKeyId } from '../../model/drm-configuration.js';
import { ErrorCode, PlaybackError, toPlaybackError } from '../../model/errors.js';
import { US_PER_SECOND } from '../../model/time.js';
import type { SourceContext } from '../media-source.js';

const REQUEST_TIMEOUT_US = 30 * US_PER_SECOND;

/** The keys of one period, from its item or from the item's callback. Each is asked for once. */
export class KeyRing {
  readonly #drm: DrmConfiguration;
  readonly #context: SourceContext;
  readonly #results = new Map<string, Uint8Array | PlaybackError>();
  readonly #requests = new Map<string, { done: Promise<void>; cancel(): void }>();

  constructor(drm: DrmConfiguration, context: SourceContext) {
    this.#drm = drm;
    this.#context = context;
  }

  /** Settles when a request under way does. `undefined` if there is none. */
  get pending(): Promise<void> | undefined {
    return this.#requests.size ? Promise.race([...this.#requests.values()].map(({ done }) => done)) : undefined;
  }

  /** The key, or why there is none. `undefined` while it is being asked for. */
  get(keyId: string): Uint8Array | PlaybackError | undefined {
    if (!this.#results.has(keyId) && !this.#requests.has(keyId)) this.#find(keyId);
    return this.#results.get(keyId);
  }

  release(): void {
    for (const request of this.#requests.values()) request.cancel();
    this.#requests.clear();
  }

  #find(keyId: string): void {
    const { clearKeys = {}, requestKey } = this.#drm;
    const given = Object.entries(clearKeys).find(([id]) => normalizeKeyId(id) === keyId);
    if (given || !requestKey) return this.#settle(keyId, given?.[1]);
    let cancel!: () => void;
    const timeout = new Promise<never>((_, reject) => {
      const error = new Error(`no answer in ${REQUEST_TIMEOUT_US / US_PER_SECOND} s`);
      cancel = this.#context.clock.schedule(REQUEST_TIMEOUT_US, () => reject(error));
    });
    const done = Promise.race([Promise.resolve(keyId).then(requestKey), timeout])
      .then(
        (key) => this.#requests.delete(keyId) && this.#settle(keyId, key),
        (thrown: unknown) => this.#requests.delete(keyId) && this.#fail(keyId, toPlaybackError(thrown).message, thrown),
      )
      .then(cancel);
    this.#requests.set(keyId, { done, cancel });
  }

  #settle(keyId: string, answer: unknown): void {
    const key = bytesOfKey(answer);
    if (!key) return this.#fail(keyId, answer === undefined ? 'none was given' : 'what was given is not 16 bytes');
    this.#results.set(keyId, key);
    this.#context.report?.({ type: 'drmKeyLoaded', keyId });
  }

  #fail(keyId: string, reason: string, cause?: unknown): void {
    const message = `it needs the key ${keyId}: ${reason}`;
    this.#results.set(keyId, new PlaybackError(ErrorCode.DRM_LICENSE_ACQUISITION_FAILED, message, { cause }));
    this.#context.report?.({ type: 'drmKeyError', keyId, message });
  }
}
