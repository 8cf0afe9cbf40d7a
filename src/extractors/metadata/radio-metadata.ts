import type { MediaMetadata } from '../../model/media-metadata.js';
import { parseIcyBlock, parseIcyHeaders } from './icy.js';
import { TimedMetadata } from './timed-metadata.js';

/** What a radio server sends beside the container. It places titles by byte, so their times are found as it is read. */
export class RadioMetadata {
  readonly titles = new TimedMetadata();
  readonly #unplaced: { readonly position: number; readonly metadata: MediaMetadata }[] = [];
  #station: MediaMetadata | undefined;
  #firstBlockPosition = 0;
  #reached: { readonly position: number; readonly timeUs: number } | undefined;

  get station(): MediaMetadata | undefined {
    return this.#station;
  }

  get hasTitles(): boolean {
    return this.#firstBlockPosition > 0;
  }

  /** The stream is read from its start, which on radio is new sound each time. */
  start(headers: Readonly<Record<string, string>> = {}): void {
    this.titles.clear();
    this.#unplaced.length = 0;
    this.#reached = undefined;
    this.#station ??= parseIcyHeaders(headers);
    this.#firstBlockPosition = Number(headers['icy-metaint']);
  }

  addBlock(position: number, block: Uint8Array): void {
    const metadata = parseIcyBlock(block);
    if (!metadata) return;
    // The first block tells a new listener what is already playing.
    if (position <= this.#firstBlockPosition) this.titles.add(-Infinity, metadata);
    else this.#unplaced.push({ position, metadata });
  }

  /** The bytes up to `position` gave the samples from `firstTimeUs` to `timeUs`. Titles among them go in proportion. */
  reach(position: number, timeUs: number, firstTimeUs: number): void {
    const from = this.#reached ?? { position: 0, timeUs: firstTimeUs };
    if (timeUs <= from.timeUs || position <= from.position) return;
    this.#reached = { position, timeUs };
    const usPerByte = (timeUs - from.timeUs) / (position - from.position);
    while (this.#unplaced.length && this.#unplaced[0].position <= position) {
      const [title] = this.#unplaced.splice(0, 1);
      this.titles.add(from.timeUs + (title.position - from.position) * usPerByte, title.metadata);
    }
  }
}
