import { MAX_SAMPLE_BYTES } from '../../queue/sample-queue';
import { InputWindow } from './input-window';
import { Track } from './track';

/** Tracks that are this close in time count as interleaved. */
const FIRST_LEAD_US: f64 = 2_000_000;
/** How much may be copied of tracks that are further ahead than that. */
const MAX_LEAD_BYTES: i64 = 16 * 1024 * 1024;
/** Samples may share their bytes, so a window does not bound the output. This does, beyond the window's size. */
const SPARE_BUDGET_BYTES: i64 = 1024 * 1024;
const BUDGET_BYTES_PER_SAMPLE = 64;

/**
 * Copies the samples at the tracks' cursors to their queues, in the order of the file as long as no track falls far
 * behind in time. Tracks that are stored apart are thus read in turns of several seconds each.
 */
export class SampleCopier {
  /** How far one track may get ahead of another. `Infinity` is for input that cannot go back. */
  maxLeadUs: f64 = Infinity;
  /** Whether a sample was passed over because it lies beyond the end of the input. */
  isCutShort: bool = false;
  /** The first turns are short, so that playback starts soon. */
  private leadUs: f64 = FIRST_LEAD_US;
  private leadBytes: i64 = 0;
  private budgetBytes: i64 = 0;
  private lastTimeUs: f64 = -Infinity;

  constructor(
    private tracks: Track[],
    private window: InputWindow,
  ) {}

  reset(): void {
    this.isCutShort = false;
    this.leadUs = FIRST_LEAD_US;
    this.leadBytes = 0;
    this.lastTimeUs = -Infinity;
  }

  startWindow(): void {
    this.budgetBytes = this.window.end - this.window.position + SPARE_BUDGET_BYTES;
  }

  /** Copies what the window holds. Returns the track whose sample must be loaded next, or null if none is left. */
  copy(): Track | null {
    const window = this.window;
    const budgetBefore = this.budgetBytes;
    let track = this.nearestFrom(window.position);
    for (; track; track = this.nearestFrom(window.position)) {
      if (track.position + track.sizeBytes > window.inputEnd) this.isCutShort = true;
      else if (!this.tryWrite(track)) break;
      track.advance();
    }
    if (!track) return null;
    const next = this.takeTurns(track, budgetBefore - this.budgetBytes);
    this.keepUpDisabledTracks(next.position);
    return next;
  }

  /** The enabled track whose sample comes first from `position` on, or else first of all. */
  @inline nearestFrom(position: i64): Track | null {
    const tracks = this.tracks;
    let nearest: Track | null = null;
    let nearestDistance = u64.MAX_VALUE;
    for (let i = 0; i < tracks.length; i++) {
      const track = unchecked(tracks[i]);
      // As an unsigned number, a distance backwards is larger than any forwards.
      const distance = <u64>(track.position - position);
      if (!track.hasSample || !track.queue.isEnabled || distance > nearestDistance) continue;
      nearest = track;
      nearestDistance = distance;
    }
    return nearest;
  }

  @inline private tryWrite(track: Track): bool {
    const sizeBytes = track.sizeBytes;
    if (this.budgetBytes < 0 || sizeBytes > MAX_SAMPLE_BYTES || !this.window.holds(track.position, sizeBytes)) {
      return false;
    }
    track.write(this.window.at(track.position));
    this.budgetBytes -= sizeBytes + BUDGET_BYTES_PER_SAMPLE;
    this.lastTimeUs = track.timeUs;
    return true;
  }

  /** `nearest`, unless another track has waited too long. */
  private takeTurns(nearest: Track, copiedBytes: i64): Track {
    if (this.maxLeadUs == Infinity) return nearest;
    let earliest = nearest;
    for (let i = 0; i < this.tracks.length; i++) {
      const track = this.tracks[i];
      if (track.hasSample && track.queue.isEnabled && track.timeUs < earliest.timeUs) earliest = track;
    }
    const leadUs = nearest.timeUs - earliest.timeUs;
    this.leadBytes = leadUs > FIRST_LEAD_US ? this.leadBytes + copiedBytes : 0;
    if (leadUs <= this.leadUs && this.leadBytes <= MAX_LEAD_BYTES) return nearest;
    this.leadUs = min(2 * this.leadUs, this.maxLeadUs);
    this.leadBytes = 0;
    return earliest;
  }

  /** So that a track which is enabled later goes on from about here. */
  private keepUpDisabledTracks(position: i64): void {
    const firstReachable: i64 = this.maxLeadUs == Infinity ? position : 0;
    for (let i = 0; i < this.tracks.length; i++) {
      const track = this.tracks[i];
      if (track.queue.isEnabled) continue;
      while (track.hasSample && (track.timeUs < this.lastTimeUs || track.position < firstReachable)) track.advance();
    }
  }
}
