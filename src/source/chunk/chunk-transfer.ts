import type { DataSource, DataSpec, ResourceInfo } from '../../datasource/data-source.js';
import { RetryingDataSource } from '../../datasource/retrying-data-source.js';
import type { TransferListener } from '../../datasource/transfer-listener.js';
import { refuseWebPage } from '../../datasource/web-page.js';
import type { Clock } from '../../model/clock.js';
import type { TrackType } from '../../model/format.js';
import type { SourceContext } from '../media-source.js';
import { ReportingDataSource } from '../reporting-data-source.js';
import type { Chunk } from './chunk-source.js';

/** The transfer of one region, with retries, and how far it has come. */
export class ChunkTransfer implements DataSource {
  loadedBytes = 0;
  /** Of the region, once it is known. */
  sizeBytes: number | undefined;
  readonly #source: DataSource;
  readonly #transferListener: TransferListener;
  readonly #clock: Clock;
  readonly #startUs: number;

  constructor(context: SourceContext, { format, startUs, endUs }: Chunk, trackType: TrackType | undefined) {
    const { clock, dataSourceFactory, bandwidthMeter } = context;
    const purpose = { dataType: 'media', trackType, format, startUs, endUs } as const;
    this.#transferListener = bandwidthMeter.transferListener;
    this.#source = new RetryingDataSource({
      source: new ReportingDataSource(dataSourceFactory(), context, purpose),
      clock,
    });
    this.#clock = clock;
    this.#startUs = clock.nowUs();
  }

  get elapsedUs(): number {
    return this.#clock.nowUs() - this.#startUs;
  }

  async open(spec: DataSpec): Promise<ResourceInfo> {
    this.sizeBytes = spec.lengthBytes;
    const info = await this.#source.open({ ...spec, transferListener: this.#transferListener });
    if (info.sizeBytes !== undefined) this.sizeBytes ??= info.sizeBytes - spec.position;
    return info;
  }

  async read(): Promise<Uint8Array | undefined> {
    const piece = await this.#source.read();
    // An extractor that is under way would pass over it as junk, and leave a gap.
    if (piece && !this.loadedBytes) refuseWebPage(piece);
    this.loadedBytes += piece?.length ?? 0;
    return piece;
  }

  close(): void {
    this.#source.close();
  }

  release(): void {
    this.#source.release?.();
  }
}
