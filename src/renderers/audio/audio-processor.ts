import type { AudioFormat, Planes } from '../../model/audio.js';

/** Takes sound. The planes are borrowed for the call, and must not be changed. */
export interface AudioSink {
  write(planes: Planes): void;
}

/** Where a processor stands in the output. Both count the output's frames since the last seek, and are always current. */
export interface OutputPosition {
  /** The frames that have been heard. */
  readonly playedFrames: number;
  /** The frame that the processor's next write becomes. It falls when unheard sound is taken back. */
  readonly nextFrame: number;
}

/** A stage between the decoders and the output. It sees sound after speed and pitch, in the output's format, and keeps that format. */
export interface AudioProcessor {
  /** Input frames that it has taken but not yet answered for, so that positions stay true. Default: none. */
  readonly heldFrames?: number;
  /** Called once, before any sound. */
  configure?(format: AudioFormat, position: OutputPosition): void | Promise<void>;
  /** Writes any number of frames to `sink`, in any number of calls. It must not change `planes`. */
  process(planes: Planes, sink: AudioSink): void;
  /** Writes out what it holds, as at the end of the playlist. More sound may follow. */
  drain?(sink: AudioSink): void;
  /** Forgets what it holds, as for a seek, or before unheard sound comes again with other settings. */
  flush?(): void;
  release?(): void;
}
