import { unlessRefused } from '../../model/errors.js';
import { encoderDelayUs, type Format, isDense } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import { SampleFlag } from '../../model/sample.js';
import { framesToUs, usToFrames } from '../../model/time.js';
import { MatroskaTrackKind } from '../../wasm/bindings/matroska.js';
import { type CoreInstance, passBytes } from '../../wasm/core.js';
import type { ExtractorOutput, TrackOutput } from '../extractor.js';
import type { Codec } from './codec.js';
import type { TrackEntry } from './track-entry.js';

/** For a cue whose block and track state no duration. */
const DEFAULT_CUE_US = 5_000_000;
/** Half of the longest Vorbis block. */
const MAX_PRIMING_FRAMES = 4096;

/** The host's side of a `Track` in the core instance (assembly/extractors/matroska/track.ts). */
export class TrackReader {
  /** As the first segment has it. */
  readonly entry: TrackEntry;
  readonly #core: CoreInstance;
  readonly #output: TrackOutput;
  readonly #handle: number;
  #current: TrackEntry;
  #codec: Codec;
  /** That of `entry` as its first frame refined it, kept while another segment is read. */
  #firstCodec: Codec | undefined;
  /** The stored times of the first frames, once the start of the media has been surveyed. */
  readonly #firstTimesUs: number[] = [];

  constructor({ output, parser, entry }: { output: ExtractorOutput; parser: number; entry: TrackEntry }) {
    this.entry = this.#current = entry;
    this.#codec = entry.codec;
    this.#core = output.core;
    this.#output = output.addTrack(entry.type);
    this.#handle = output.core.exports.matroskaAddTrack(parser, kindOf(entry), this.#output.handle);
    this.follow(entry);
  }

  /** Whether it is a picture or sound track whose start has yet to be seen. */
  get lacksStart(): boolean {
    return isDense(this.entry.type) && this.#firstTimesUs.length < (this.#isVorbis ? 2 : 1);
  }

  get firstTimeUs(): number | undefined {
    return this.#firstTimesUs.at(0);
  }

  /** Whether its blocks tell to the frame where it ends. */
  get hasExactEnd(): boolean {
    return this.#codec.packetCodec !== undefined;
  }

  get delayUs(): number {
    return encoderDelayUs(this.#format);
  }

  /** Where what is heard or seen ends, as far as surveys have gone. */
  get endUs(): number {
    return this.#core.exports.matroskaTrackEndUs(this.#handle) - this.delayUs;
  }

  /** From now on, blocks are read by `entry`. Without one, the track has no blocks. */
  follow(entry: TrackEntry | undefined): void {
    const { exports } = this.#core;
    if (!entry) return exports.matroskaTrackConfigure(this.#handle, 0, 0, 0, 0);
    if (entry !== this.#current) {
      if (this.#current === this.entry) this.#firstCodec = this.#codec;
      this.#codec = (entry === this.entry && this.#firstCodec) || entry.codec;
    }
    this.#current = entry;
    const { strippedBytes, number, codec } = entry;
    const { nalLengthBytes = 0, packetCodec = 0, vorbisModeFrames = [] } = codec;
    exports.matroskaTrackConfigure(this.#handle, number, nalLengthBytes, this.#format.sampleRate ?? 0, packetCodec);
    for (const blockFrames of vorbisModeFrames) exports.matroskaTrackAddVorbisMode(this.#handle, blockFrames);
    exports.matroskaTrackSetStrippedBytes(this.#handle, passBytes(this.#core, strippedBytes), strippedBytes.length);
    this.#describe();
  }

  /** `timeUs` is given only while the start of the media is surveyed. */
  noteEarlyFrame(frame: Uint8Array, timeUs: number | undefined): void {
    this.#codec = unlessRefused(() => this.#codec.refine?.(frame)) ?? this.#codec;
    if (timeUs !== undefined && this.lacksStart) this.#firstTimesUs.push(timeUs);
    this.#describe();
  }

  writeText(payload: Uint8Array, timeUs: number, durationUs: number): void {
    const data = this.#codec.layOut?.(payload, durationUs || DEFAULT_CUE_US) ?? payload;
    this.#output.writeSample({ timeUs, flags: SampleFlag.KEY_FRAME, data });
  }

  get #isVorbis(): boolean {
    return this.#codec.format.sampleMimeType === MimeType.AUDIO_VORBIS;
  }

  /** The first Vorbis packet gives no sound, yet writers allow it time. That is a delay, whether or not it is stated. */
  get #format(): Format {
    const format = this.#current.formatOf(this.#codec);
    const primingFrames = this.#primingFrames(format);
    return primingFrames && !format.encoderDelay ? { ...format, encoderDelay: primingFrames } : format;
  }

  #primingFrames({ sampleRate }: Format): number {
    const { stepFrames } = this.#codec;
    if (!this.#isVorbis || this.#firstTimesUs.length < 2 || !stepFrames || !sampleRate) return 0;
    const [firstUs, secondUs] = this.#firstTimesUs;
    const frames = stepFrames * Math.round(usToFrames(secondUs - firstUs, sampleRate) / stepFrames);
    return frames > 0 && frames <= MAX_PRIMING_FRAMES ? frames : 0;
  }

  #describe(): void {
    const format = this.#format;
    const { frameLength = 0, stepFrames = frameLength } = this.#codec;
    const toUs = (frames: number): number => (format.sampleRate ? framesToUs(frames, format.sampleRate) : 0);
    const frameUs = toUs(frameLength) || (this.#current.defaultDurationUs ?? 0);
    // The grid starts at the first sound, and on a whole frame.
    const primingFrames = this.#primingFrames(format);
    const originUs = toUs(usToFrames(this.firstTimeUs ?? 0, format.sampleRate ?? 0) + primingFrames);
    const storedOriginUs = this.#firstTimesUs.at(-1) ?? 0;
    this.#core.exports.matroskaTrackSetTiming(this.#handle, frameUs, toUs(stepFrames), originUs, storedOriginUs);
    this.#output.setFormat(format);
  }
}

function kindOf({ type }: TrackEntry): number {
  const { VIDEO, AUDIO, TEXT, OTHER } = MatroskaTrackKind;
  return { video: VIDEO, audio: AUDIO, text: TEXT, metadata: OTHER }[type];
}
