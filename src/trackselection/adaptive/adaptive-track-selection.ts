import { checkNumber, checkObject } from '../../model/arguments.js';
import type { Format } from '../../model/format.js';
import { type AdaptiveRule, bitrateOfFormat, type Conditions, safeFormat } from './adaptive-rule.js';
import type { BandwidthMeter } from './bandwidth-meter.js';
import { BaseTrackSelection } from './base-track-selection.js';
import { BufferThroughputRule } from './buffer-throughput-rule.js';
import type { LoadingState, SelectionState, TrackSelectionOptions } from './exo-track-selection.js';
import { exoPlayerRule } from './exoplayer-rule.js';

// Media3's DefaultLoadControl and AdaptiveTrackSelection.
const DEFAULT_MAX_BUFFER_US = 50_000_000;
const MIN_KEPT_PLAYOUT_US = 25_000_000;
const HD_WIDTH = 1280;
const HD_HEIGHT = 720;

export interface AdaptiveTrackSelectionOptions extends TrackSelectionOptions {
  /** `exoplayer` is ExoPlayer's own rule. */
  readonly rule?: 'default' | 'exoplayer';
}

/** Selects each chunk's format by the network and the buffer. */
export class AdaptiveTrackSelection extends BaseTrackSelection {
  readonly #bandwidthMeter: BandwidthMeter;
  readonly #rule: AdaptiveRule;
  #selected: Format | undefined;

  constructor(options: AdaptiveTrackSelectionOptions) {
    super(checkObject('options', options));
    const { bandwidthMeter, maxBufferUs = DEFAULT_MAX_BUFFER_US, rule = 'default' } = options;
    if (rule !== 'default' && rule !== 'exoplayer')
      throw new RangeError(`rule must be 'default' or 'exoplayer', got ${String(rule)}`);
    checkNumber('maxBufferUs', maxBufferUs, 0, Infinity);
    this.#bandwidthMeter = checkObject('bandwidthMeter', bandwidthMeter);
    this.#rule = rule === 'default' ? new BufferThroughputRule(maxBufferUs) : exoPlayerRule;
  }

  override disable(): void {
    this.#selected = undefined;
  }

  updateSelectedTrack(state: SelectionState): void {
    const conditions = this.#conditions();
    // The queue's end is what a switch would be seen against, and after a discard it is not the selected format.
    const last = state.queue.at(-1)?.format ?? this.#selected;
    const current = conditions.formats.find((format) => format === last);
    this.#selected = this.#rule.select(state, conditions, current);
  }

  getSelectedFormat(): Format {
    return this.#selected ?? safeFormat(this.#conditions());
  }

  /** Pictures below HD are loaded again if they are far enough ahead, and the network safely carries larger ones. */
  override evaluateQueueSize({ queue, playbackPositionUs }: SelectionState): number {
    const better = safeFormat(this.#conditions());
    const keptUntilUs = playbackPositionUs + MIN_KEPT_PLAYOUT_US * this.speed;
    const index = queue.findIndex(
      (chunk) => chunk.startTimeUs >= keptUntilUs && isWorthReplacing(chunk.format, better),
    );
    return index < 0 ? queue.length : index;
  }

  override shouldCancelChunkLoad(state: LoadingState): boolean {
    return this.#rule.shouldCancel?.(state, this.#conditions()) ?? false;
  }

  #conditions(): Conditions {
    return {
      formats: this.allowedFormats(),
      speed: this.speed,
      networkBitrate: this.#bandwidthMeter.getBitrateEstimate(),
      timeToFirstByteUs: this.#bandwidthMeter.getTimeToFirstByteEstimateUs(),
    };
  }
}

function isWorthReplacing(format: Format, better: Format): boolean {
  const { width = Infinity, height = Infinity } = format;
  const isSmall = width < HD_WIDTH && height < Math.min(HD_HEIGHT, better.height ?? 0);
  return isSmall && bitrateOfFormat(format) < bitrateOfFormat(better);
}
