import { ErrorCode, toPlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import type { Sample } from '../../model/sample.js';
import { US_PER_SECOND } from '../../model/time.js';
import { createSubtitleDecoder } from '../../text/default-subtitle-decoders.js';
import type { SubtitleDecoder } from '../../text/subtitle-decoder.js';
import type { TimedTrack } from '../timed-renderer.js';
import { CueSchedule } from './cue-schedule.js';

/** Captions come in the order in which pictures are decoded, so samples are read well before their time. */
const READ_AHEAD_US = 2 * US_PER_SECOND;
const DECODE_AHEAD_US = 200_000;
/** What a stream has shown is kept this long, for an offset that grows. */
const HISTORY_US = 60 * US_PER_SECOND;

/** Decodes a track's samples into a schedule. It reports the track's first failure, and goes on where it can. */
export class CueReader {
  schedule = new CueSchedule();
  readonly #track: TimedTrack;
  readonly #parsedFiles: WeakMap<Format, CueSchedule>;
  #mimeType: string | undefined;
  #decoder: SubtitleDecoder | undefined;
  #isLoadingDecoder = false;
  #isFile = false;
  #hasFile = false;
  #hasFailed = false;

  constructor(track: TimedTrack, parsedFiles: WeakMap<Format, CueSchedule>) {
    this.#track = track;
    this.#parsedFiles = parsedFiles;
  }

  /** Whether it waits for its decoder's code or for a subtitle file. Either asks for a turn when it has come. */
  get isWaiting(): boolean {
    return this.awaitsFile || this.#isLoadingDecoder;
  }

  get awaitsFile(): boolean {
    return this.#isFile && !this.#hasFile && !this.#isLoadingDecoder && !this.#hasFailed;
  }

  /** Reads what is at hand for `timeUs`. Returns by when to call again. */
  readFor(timeUs: number): number {
    const { stream } = this.#track;
    let sample;
    for (; (sample = stream.peek()) && sample.timeUs <= timeUs + READ_AHEAD_US; stream.advance()) {
      if (!this.#take(sample)) return Infinity;
    }
    const nextUs = (sample?.timeUs ?? Infinity) - READ_AHEAD_US / 2;
    if (!sample && stream.error) this.#fail(stream.error);
    if (!this.#hasFile) this.schedule.discardTo(timeUs - HISTORY_US);
    if (!this.#decoder?.decodeHeld) return nextUs;
    this.#decode((decoder) => decoder.decodeHeld?.(timeUs + DECODE_AHEAD_US) ?? []);
    return timeUs + DECODE_AHEAD_US / 2;
  }

  /** Returns `false` if the sample must wait for its decoder. */
  #take(sample: Sample): boolean {
    const { format } = sample;
    if (format.isSideLoaded && !this.#isFile) {
      // This sample only announces the file. `isEnded` could not: a clip ends an empty stream once the media is loaded.
      this.#isFile = true;
      return true;
    }
    const parsed = this.#parsedFiles.get(format);
    if (parsed) this.schedule = parsed;
    else {
      if (format.sampleMimeType !== this.#mimeType && !this.#isLoadingDecoder) void this.#loadDecoder(format);
      if (this.#isLoadingDecoder) return false;
      this.#decode((decoder) => decoder.decode(sample));
      if (this.#isFile && this.#decoder) this.#parsedFiles.set(format, this.schedule);
    }
    this.#hasFile = this.#isFile;
    return true;
  }

  #decode(action: (decoder: SubtitleDecoder) => ReturnType<SubtitleDecoder['decode']>): void {
    try {
      if (this.#decoder) this.schedule.add(action(this.#decoder));
    } catch (thrown) {
      this.#fail(thrown);
    }
  }

  async #loadDecoder(format: Format): Promise<void> {
    this.#mimeType = format.sampleMimeType;
    this.#decoder = undefined;
    this.#isLoadingDecoder = true;
    try {
      this.#decoder = await createSubtitleDecoder(format);
    } catch (thrown) {
      this.#fail(toPlaybackError(thrown, ErrorCode.DECODER_INIT_FAILED));
    }
    this.#isLoadingDecoder = false;
    this.#track.wake();
  }

  #fail(thrown: unknown): void {
    if (this.#hasFailed) return;
    this.#hasFailed = true;
    this.#track.tell({ type: 'trackError', error: toPlaybackError(thrown, ErrorCode.DECODING_FAILED) });
  }
}
