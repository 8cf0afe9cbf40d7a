import { ErrorCode, toPlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import type { Sample } from '../../model/sample.js';
import type { TimedMetadataEntry } from '../../model/timed-metadata.js';
import { FormatSupport } from '../../model/tracks.js';
import type { Playout, TimedRenderer, TimedStatus, TimedSupport, TimedTrack, TimedTurn } from '../timed-renderer.js';

type Parser = (sample: Sample) => TimedMetadataEntry[];

const MIME_TYPES: readonly string[] = [
  MimeType.APPLICATION_ID3,
  MimeType.APPLICATION_EMSG,
  MimeType.APPLICATION_SCTE35,
];
/** A tag for the first picture may be stamped a little before the first sound. */
const START_MARGIN_US = 100_000;

/** Tells of ID3 tags, event messages and SCTE-35 sections, each when its time is heard. */
export class MetadataRenderer implements TimedRenderer {
  readonly trackType = 'metadata';
  readonly isEnabled = true;
  #parse: Parser | undefined;

  supports({ sampleMimeType }: Format): TimedSupport {
    return { support: MIME_TYPES.includes(sampleMimeType) ? FormatSupport.HANDLED : FormatSupport.UNSUPPORTED_SUBTYPE };
  }

  /** The parsers load with the first sample, since each HLS stream has a track for metadata and most leave it empty. */
  open(track: TimedTrack): Playout {
    let state: 'idle' | 'loading' | 'failed' = 'idle';
    const load = async (): Promise<void> => {
      state = 'loading';
      try {
        this.#parse = (await import('./parse-metadata.js')).parseMetadata;
      } catch (thrown) {
        state = 'failed';
        track.tell({ type: 'trackError', error: toPlaybackError(thrown, ErrorCode.DECODER_INIT_FAILED) });
      }
      track.wake();
    };
    const render = (turn: TimedTurn): TimedStatus => {
      if (this.#parse || state === 'failed') return this.#render(track, turn);
      const nextUs = track.stream.peek()?.timeUs;
      if (nextUs === undefined) return {};
      if (state === 'idle') void load();
      return nextUs > turn.positionUs ? { nextUs } : { isBusy: true };
    };
    return { render, release() {} };
  }

  #render(track: TimedTrack, { positionUs }: TimedTurn): TimedStatus {
    const { stream, startUs } = track;
    for (let sample; (sample = stream.peek()); stream.advance()) {
      if (sample.timeUs > positionUs) return { nextUs: sample.timeUs };
      // What a seek has passed over is not heard.
      if (startUs === 0 || sample.timeUs >= startUs - START_MARGIN_US) this.#tell(track, sample);
    }
    return {};
  }

  #tell({ tell }: TimedTrack, sample: Sample): void {
    try {
      const entries = this.#parse?.(sample) ?? [];
      if (entries.length) tell({ type: 'metadata', metadata: { presentationTimeUs: sample.timeUs, entries } });
    } catch (thrown) {
      tell({ type: 'corruptSample', error: toPlaybackError(thrown, ErrorCode.DECODING_FAILED) });
    }
  }
}
