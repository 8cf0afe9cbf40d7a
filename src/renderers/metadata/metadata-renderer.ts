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

  /** The parsers load here, so that they are at hand for any track that is selected. */
  async supports({ sampleMimeType }: Format): Promise<TimedSupport> {
    if (!MIME_TYPES.includes(sampleMimeType)) return { support: FormatSupport.UNSUPPORTED_SUBTYPE };
    try {
      this.#parse ??= (await import('./parse-metadata.js')).parseMetadata;
      return { support: FormatSupport.HANDLED };
    } catch (thrown) {
      return {
        support: FormatSupport.UNSUPPORTED_SUBTYPE,
        refusal: toPlaybackError(thrown, ErrorCode.DECODER_INIT_FAILED),
      };
    }
  }

  open(track: TimedTrack): Playout {
    return { render: (turn) => this.#render(track, turn), release() {} };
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
