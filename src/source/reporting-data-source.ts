import type { DataSource, DataSpec, ResourceInfo } from '../datasource/data-source.js';
import { ErrorCode, toPlaybackError } from '../model/errors.js';
import { withoutLogin } from '../model/media-input.js';
import type { LoadDescription, LoadEnd, LoadStart } from '../model/source-event.js';
import { usToMs } from '../model/time.js';
import type { SourceContext } from './media-source.js';

type Reporter = Pick<SourceContext, 'clock' | 'report'>;
type Purpose = Omit<LoadDescription, 'uri' | 'position'>;

interface Load {
  readonly start: LoadStart;
  readonly startedAtUs: number;
  lengthBytes?: number;
  loadedBytes: number;
}

let loadCount = 0;

/** Reports each `open` of a source as a load. Inside a `RetryingDataSource`, each attempt is one. */
export class ReportingDataSource implements DataSource {
  readonly #source: DataSource;
  readonly #reporter: Reporter;
  readonly #purpose: Purpose;
  #load: Load | undefined;

  constructor(source: DataSource, reporter: Reporter, purpose: Purpose) {
    this.#source = source;
    this.#reporter = reporter;
    this.#purpose = purpose;
  }

  async open(spec: DataSpec): Promise<ResourceInfo> {
    this.#abandon();
    const start = { ...this.#purpose, loadId: ++loadCount, uri: withoutLogin(spec.uri), position: spec.position };
    const load: Load = { start, startedAtUs: this.#reporter.clock.nowUs(), loadedBytes: 0 };
    this.#load = load;
    this.#reporter.report?.({ type: 'loadStarted', ...start });
    try {
      const opened = await this.#source.open(spec);
      load.lengthBytes =
        spec.lengthBytes ?? (opened.sizeBytes === undefined ? undefined : opened.sizeBytes - spec.position);
      return opened;
    } catch (thrown) {
      this.#fail(load, thrown);
      throw thrown;
    }
  }

  async read(): Promise<Uint8Array | undefined> {
    const load = this.#load;
    try {
      const bytes = await this.#source.read();
      if (load && bytes) load.loadedBytes += bytes.length;
      if (load && (!bytes || load.loadedBytes === load.lengthBytes)) this.#end(load, 'loadCompleted');
      return bytes;
    } catch (thrown) {
      if (load) this.#fail(load, thrown);
      throw thrown;
    }
  }

  close(): void {
    this.#abandon();
    this.#source.close();
  }

  release(): void {
    this.#abandon();
    this.#source.release?.();
  }

  #abandon(): void {
    if (this.#load) this.#end(this.#load, 'loadCanceled');
  }

  #end(load: Load, type: 'loadCompleted' | 'loadCanceled'): void {
    const end = this.#take(load);
    if (end) this.#reporter.report?.({ type, ...end });
  }

  #fail(load: Load, thrown: unknown): void {
    const end = this.#take(load);
    const { errorCode, message } = toPlaybackError(thrown, ErrorCode.IO_UNSPECIFIED);
    if (end) this.#reporter.report?.({ type: 'loadError', ...end, errorCode, message });
  }

  /** Nothing if the load has ended already. */
  #take(load: Load): LoadEnd | undefined {
    if (load !== this.#load) return undefined;
    this.#load = undefined;
    const { start, loadedBytes, startedAtUs } = load;
    return { ...start, loadedBytes, durationMs: usToMs(this.#reporter.clock.nowUs() - startedAtUs) };
  }
}
