import type { DataSource, DataSourceFactory, DataSpec, ResourceInfo } from '../../datasource/data-source.js';
import { PermanentError } from '../../datasource/errors.js';
import { ErrorCode } from '../../model/errors.js';
import { type ContentType, typeOfContent } from './content-type.js';

/** A licence may stand before the root of an MPD. */
export const MAX_HEAD_BYTES = 64 * 1024;
/** Beyond this the head is judged only when it has doubled, so that short reads cost no more than long ones. */
const SHORT_HEAD_BYTES = 1024;

/** Where a source stands in a resource. */
interface Place {
  readonly uri: string;
  position: number;
  sizeBytes?: number;
}

/** Watches the start of a resource as a source loads it, and fails that load if it is not what the source expects. */
export class ContentCheck {
  /** Set if the content is of another type. */
  otherType: ContentType | undefined;
  readonly #uri: string;
  readonly #expectedType: ContentType;
  #head = new Uint8Array(0);
  #judgedBytes = 0;
  #isOver = false;

  constructor(uri: string, expectedType: ContentType) {
    this.#uri = uri;
    this.#expectedType = expectedType;
  }

  watch(factory: DataSourceFactory): DataSourceFactory {
    return () => (this.#isOver ? factory() : new WatchedDataSource(factory(), (spec, piece) => this.#see(spec, piece)));
  }

  /** `piece` is missing at the end of the resource. */
  #see({ uri, position, sizeBytes }: Place, piece: Uint8Array | undefined): void {
    if (this.#isOver || uri !== this.#uri || position > this.#head.length) return;
    const kept = piece?.subarray(0, MAX_HEAD_BYTES - position) ?? [];
    const head = new Uint8Array(position + kept.length);
    head.set(this.#head.subarray(0, position));
    head.set(kept, position);
    this.#head = head;
    const isLast = !piece || head.length === MAX_HEAD_BYTES || head.length === sizeBytes;
    if (!isLast && head.length > SHORT_HEAD_BYTES && head.length < 2 * this.#judgedBytes) return;
    this.#judgedBytes = head.length;
    const type = typeOfContent(head);
    if (!type && !isLast) return;
    this.#isOver = true;
    this.#head = new Uint8Array(0);
    if (!type || type === this.#expectedType) return;
    this.otherType = type;
    throw new PermanentError(ErrorCode.IO_UNSPECIFIED, `its content is ${type}, not ${this.#expectedType}`);
  }
}

class WatchedDataSource implements DataSource {
  readonly #source: DataSource;
  readonly #onPiece: (place: Place, piece: Uint8Array | undefined) => void;
  #place: Place = { uri: '', position: 0 };

  constructor(source: DataSource, onPiece: (place: Place, piece: Uint8Array | undefined) => void) {
    this.#source = source;
    this.#onPiece = onPiece;
  }

  async open(spec: DataSpec): Promise<ResourceInfo> {
    const place: Place = (this.#place = { uri: spec.uri, position: spec.position });
    const info = await this.#source.open(spec);
    place.sizeBytes = info.sizeBytes;
    return info;
  }

  async read(): Promise<Uint8Array | undefined> {
    const place = this.#place;
    const piece = await this.#source.read();
    if (place === this.#place) this.#onPiece(place, piece);
    place.position += piece?.length ?? 0;
    return piece;
  }

  close(): void {
    this.#place = { uri: '', position: 0 };
    this.#source.close();
  }

  release(): void {
    this.#source.release?.();
  }
}
