import type { Format } from '../model/format.js';
import { BaseTrackSelection } from '../trackselection/adaptive/base-track-selection.js';
import type { SelectionState, TrackSelectionOptions } from '../trackselection/adaptive/exo-track-selection.js';

/** A selection that does what the test says, and records what it was told. */
export class FakeTrackSelection extends BaseTrackSelection {
  /** One for each `updateSelectedTrack`. */
  readonly states: SelectionState[] = [];
  isEnabled = false;
  rebufferCount = 0;
  #script: Format[] = [];
  #selected: Format;
  #keptChunkCount = Infinity;
  #cancelsLoad = false;

  /** It starts with the lowest bitrate. */
  constructor(options: Pick<TrackSelectionOptions, 'formats' | 'clock'>) {
    super(options);
    this.#selected = this.formats[this.formats.length - 1];
  }

  override get speed(): number {
    return super.speed;
  }

  /** Each update takes the next of these, and the last one stays. */
  select(...formats: Format[]): void {
    if (formats.some((format) => !this.formats.includes(format)))
      throw new RangeError('each format must be one of the formats of the selection');
    this.#script = formats;
  }

  /** The next `evaluateQueueSize` keeps at most this many. */
  discardAfter(chunkCount: number): void {
    this.#keptChunkCount = chunkCount;
  }

  /** The next `shouldCancelChunkLoad` says yes. */
  cancelLoad(): void {
    this.#cancelsLoad = true;
  }

  override enable(): void {
    this.isEnabled = true;
  }

  override disable(): void {
    this.isEnabled = false;
  }

  updateSelectedTrack(state: SelectionState): void {
    this.states.push({ ...state, queue: [...state.queue] });
    const wanted = this.#script.shift() ?? this.#selected;
    const allowed = this.allowedFormats();
    this.#selected = allowed.includes(wanted) ? wanted : allowed[allowed.length - 1];
  }

  getSelectedFormat(): Format {
    return this.#selected;
  }

  override evaluateQueueSize({ queue }: SelectionState): number {
    const count = Math.min(queue.length, this.#keptChunkCount);
    this.#keptChunkCount = Infinity;
    return count;
  }

  override shouldCancelChunkLoad(): boolean {
    const cancels = this.#cancelsLoad;
    this.#cancelsLoad = false;
    return cancels;
  }

  override onRebuffer(): void {
    this.rebufferCount++;
  }
}
