import type { DataSource, DataSpec, ResourceInfo } from '../../datasource/data-source.js';
import { joinBytes } from '../../model/bytes.js';

export interface LoadedDocument {
  /** After redirects. */
  readonly uri: string;
  readonly bytes: Uint8Array;
}

type DocumentListener = (spec: DataSpec, document: LoadedDocument) => void;

/** Hands over a copy of each resource that is read through it from start to end, also across retries. */
export class RecordingDataSource implements DataSource {
  readonly #source: DataSource;
  readonly #onDocument: DocumentListener;
  #recording: { spec: DataSpec; uri: string; chunks: Uint8Array[]; sizeBytes: number } | undefined;

  constructor(source: DataSource, onDocument: DocumentListener) {
    this.#source = source;
    this.#onDocument = onDocument;
  }

  async open(spec: DataSpec): Promise<ResourceInfo> {
    const info = await this.#source.open(spec);
    const { position, lengthBytes } = spec;
    if (position === 0 && lengthBytes === undefined) {
      this.#recording = { spec, uri: info.uri ?? spec.uri, chunks: [], sizeBytes: 0 };
    } else if (spec.uri !== this.#recording?.spec.uri || position !== this.#recording.sizeBytes || lengthBytes) {
      this.#recording = undefined;
    }
    return info;
  }

  async read(): Promise<Uint8Array | undefined> {
    const recording = this.#recording;
    const chunk = await this.#source.read();
    if (recording && chunk) {
      recording.chunks.push(new Uint8Array(chunk));
      recording.sizeBytes += chunk.length;
    } else if (recording) {
      this.#onDocument(recording.spec, { uri: recording.uri, bytes: joinBytes(recording.chunks) });
    }
    return chunk;
  }

  close(): void {
    this.#source.close();
  }

  release(): void {
    this.#source.release?.();
  }
}
