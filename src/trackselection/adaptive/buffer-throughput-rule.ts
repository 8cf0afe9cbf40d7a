import type { Format } from '../../model/format.js';
import { type AdaptiveRule, bestFormat, bitrateOfFormat, type Conditions, SAFE_SHARE } from './adaptive-rule.js';
import { bitrateOf } from './bitrate-estimators.js';
import type { LoadingState, SelectionState } from './exo-track-selection.js';

// docs/streaming/adaptive-selection.md says how these were tuned.
/** The multiple of the network's rate that a full buffer may spend. An empty one may spend `SAFE_SHARE`. */
const FULL_BUFFER_SHARE = 2;
/** A switch up must fit in this part of the budget, so that it lasts. */
const RISE_SHARE = 0.7;
/** A load is in danger if its rest would use up more than this part of the buffer. */
const CANCEL_BUFFER_SHARE = 0.65;
/** It is given up only if a whole lower chunk is at most this part of that rest. */
const CANCEL_SIZE_SHARE = 0.5;
/** A load's own rate is believed after this much of its body, or this part of the buffer, which rides out a hiccup. */
const CANCEL_AFTER_US = 1_000_000;
const CANCEL_AFTER_BUFFER_SHARE = 0.1;

/** This much counts as full, however much more may be buffered. */
const MAX_FULL_BUFFER_US = 60_000_000;
/** Assumed until a chunk is known. */
const USUAL_CHUNK_US = 4_000_000;
/** Waits for responses never count as more of the time, since a lower bitrate would not shorten them. */
const MAX_WAIT_SHARE = 0.5;

/** Spends a multiple of the network's rate that grows with the buffer, and gives up a load that would stall. */
export class BufferThroughputRule implements AdaptiveRule {
  readonly #maxBufferUs: number;
  /** The chunk at `loadPositionUs` was given up, and must now be loaded below `bitrate`. */
  #cancelled: { loadPositionUs: number; bitrate: number } | undefined;

  constructor(maxBufferUs: number) {
    this.#maxBufferUs = Math.min(maxBufferUs, MAX_FULL_BUFFER_US);
  }

  select(state: SelectionState, conditions: Conditions, current: Format | undefined): Format {
    const ceiling = this.#ceilingAt(state);
    const bestWithin = (budget: number): Format =>
      bestFormat(conditions.formats, (format) => {
        const bitrate = bitrateOfFormat(format);
        return bitrate <= budget && bitrate < ceiling && arrivesInTime(format, state, conditions);
      });
    const budget = this.#budget(state, conditions);
    const highest = bestWithin(budget);
    // With nothing queued, there is no switch to avoid.
    if (!current || !state.queue.length || bitrateOfFormat(current) > bitrateOfFormat(highest)) return highest;
    const rise = bestWithin(RISE_SHARE * budget);
    return bitrateOfFormat(rise) > bitrateOfFormat(current) ? rise : current;
  }

  shouldCancel(state: LoadingState, { formats, speed, timeToFirstByteUs }: Conditions): boolean {
    const { format, sizeBytes, loadedBytes, elapsedUs } = state.loadingChunk;
    const [bitrate, lowestBitrate] = [bitrateOfFormat(format), bitrateOfFormat(formats[formats.length - 1])];
    const bodyUs = elapsedUs - (timeToFirstByteUs ?? 0);
    // The first request may still be connecting, which another would only have to do again.
    const isConnecting = timeToFirstByteUs === undefined && loadedBytes === 0;
    const patienceUs = Math.max(CANCEL_AFTER_US, (CANCEL_AFTER_BUFFER_SHARE * state.bufferedDurationUs) / speed);
    if (lowestBitrate >= bitrate || bodyUs < patienceUs || isConnecting) return false;

    const chunkUs = chunkDurationOf(state);
    const wholeBytes = sizeBytes ?? chunkSizeOf(format, state);
    const restBytes = wholeBytes - loadedBytes;
    const bytesPerUs = loadedBytes / bodyUs;
    const allowedUs = Math.max(CANCEL_BUFFER_SHARE * state.bufferedDurationUs, chunkUs) / speed;
    if (restBytes <= bytesPerUs * allowedUs) return false;
    const restartBytes = (wholeBytes * lowestBitrate) / bitrate + bytesPerUs * (timeToFirstByteUs ?? 0);
    if (restartBytes > CANCEL_SIZE_SHARE * restBytes) return false;

    // The meter may take several loads to believe a steep fall, so this load's own rate bounds the next try.
    const affordableBytes = bytesPerUs * allowedUs;
    this.#cancelled = { loadPositionUs: loadPositionOf(state), bitrate: (bitrate * affordableBytes) / wholeBytes };
    return true;
  }

  /** The highest bitrate to go on with. */
  #budget(state: SelectionState, { networkBitrate, timeToFirstByteUs = 0, speed }: Conditions): number {
    const chunkUs = chunkDurationOf(state);
    // The most that is ever buffered when a chunk is requested, which near a live edge is little.
    const fullUs = Math.min(this.#maxBufferUs, state.availableDurationUs ?? Infinity) - chunkUs;
    const fullness = Math.min(1, Math.max(0, state.bufferedDurationUs) / Math.max(fullUs, chunkUs));
    const waitShare = Math.min(MAX_WAIT_SHARE, (timeToFirstByteUs * speed) / chunkUs);
    return (networkBitrate / speed) * (1 - waitShare) * (SAFE_SHARE + (FULL_BUFFER_SHARE - SAFE_SHARE) * fullness);
  }

  #ceilingAt(state: SelectionState): number {
    const distanceUs = Math.abs(loadPositionOf(state) - (this.#cancelled?.loadPositionUs ?? Infinity));
    if (distanceUs > chunkDurationOf(state) / 2) this.#cancelled = undefined;
    return this.#cancelled?.bitrate ?? Infinity;
  }
}

/** Whether the next chunk would come before the buffer, taken as one chunk at least, is gone, with a safe margin. */
function arrivesInTime(format: Format, state: SelectionState, conditions: Conditions): boolean {
  const allowedUs = Math.max(state.bufferedDurationUs, chunkDurationOf(state)) / conditions.speed;
  const waitUs = Math.min(conditions.timeToFirstByteUs ?? 0, MAX_WAIT_SHARE * allowedUs);
  return bitrateOf(chunkSizeOf(format, state), allowedUs - waitUs) <= SAFE_SHARE * conditions.networkBitrate;
}

/** Of the next chunk: its stated size, or else the one that its bitrate implies. */
function chunkSizeOf(format: Format, state: SelectionState): number {
  const [next] = state.upcomingChunks?.(format) ?? [];
  return next?.sizeBytes ?? (bitrateOfFormat(format) * chunkDurationOf(state)) / 8e6;
}

function chunkDurationOf({ chunkDurationUs, queue }: SelectionState): number {
  const last = queue.at(-1);
  return chunkDurationUs || (last && last.endTimeUs - last.startTimeUs) || USUAL_CHUNK_US;
}

function loadPositionOf({ playbackPositionUs, bufferedDurationUs }: SelectionState): number {
  return playbackPositionUs + bufferedDurationUs;
}
