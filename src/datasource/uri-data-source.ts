import type { DataSource, DataSpec, ResourceInfo } from './data-source.js';
import { closedError } from './errors.js';
import { Waits } from './waits.js';

/** Gives the source for one URI. `spec` is the first region that is wanted of it. */
export type UriResolver = (uri: string, spec: DataSpec) => Promise<DataSource>;

/** Passes each region on to the source for its URI, which it keeps until another URI is opened. */
export class UriDataSource implements DataSource {
  readonly #resolve: UriResolver;
  #target: { uri: string; source: Promise<DataSource> } | undefined;
  #openSource: DataSource | undefined;
  #waits: Waits | undefined;

  constructor(resolve: UriResolver) {
    this.#resolve = resolve;
  }

  async open(spec: DataSpec): Promise<ResourceInfo> {
    const target = this.#targetFor(spec);
    const waits = (this.#waits = new Waits());
    const source = await waits.for(target);
    waits.throwIfCancelled();
    this.#openSource = source;
    return source.open(spec);
  }

  read(): Promise<Uint8Array | undefined> {
    return this.#openSource?.read() ?? Promise.reject(closedError());
  }

  close(): void {
    this.#waits?.cancel();
    this.#openSource?.close();
    this.#openSource = undefined;
  }

  release(): void {
    this.close();
    this.#target?.source.then(
      (source) => source.release?.(),
      () => {},
    );
    this.#target = undefined;
  }

  #targetFor(spec: DataSpec): Promise<DataSource> {
    const { uri } = spec;
    if (this.#target?.uri === uri) return this.#target.source;
    this.release();
    const target = (this.#target = { uri, source: this.#resolve(uri, spec) });
    target.source.catch(() => {
      if (this.#target === target) this.#target = undefined; // The next try may succeed.
    });
    return target.source;
  }
}
