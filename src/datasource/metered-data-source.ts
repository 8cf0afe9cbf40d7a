import type { DataSource, DataSpec, ResourceInfo } from './data-source.js';
import type { TransferListener, TransferProgress } from './transfer-listener.js';

/**
 * Has the transfers of a progressive source measured, unless it may be live: a live server sends at the pace of the
 * media, which says nothing of the network.
 */
export class MeteredDataSource implements DataSource {
  readonly #source: DataSource;
  readonly #listener: TransferListener;

  constructor({ source, listener }: { source: DataSource; listener: TransferListener }) {
    this.#source = source;
    this.#listener = listener;
  }

  async open(spec: DataSpec): Promise<ResourceInfo> {
    let latest: TransferProgress | undefined;
    const transferListener = { onTransferStart: () => (latest = this.#listener.onTransferStart()) };
    const info = await this.#source.open({ ...spec, transferListener });
    if (info.access === 'sequential' && info.sizeBytes === undefined) latest?.onEnd();
    return info;
  }

  read(): Promise<Uint8Array | undefined> {
    return this.#source.read();
  }

  close(): void {
    this.#source.close();
  }

  release(): void {
    this.#source.release?.();
  }
}
