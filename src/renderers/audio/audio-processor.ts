import type { AudioFormat, Planes } from '../../model/audio.js';

/** Takes sound. The planes are borrowed for the call, and must not be changed. */
export interface AudioSink {
  write(planes: Planes): void;
}

/** A stage between the decoders and the output. It sees sound in the output's format, and keeps that format. */
export interface AudioProcessor {
  /** Input frames that it has taken but not yet answered for, so that positions stay true. Default: none. */
  readonly heldFrames?: number;
  /** Called once, before any sound. */
  configure?(format: AudioFormat): void | Promise<void>;
  /** Writes any number of frames to `sink`, in any number of calls. It must not change `planes`. */
  process(planes: Planes, sink: AudioSink): void;
  /** Writes out what it holds, as at the end of the playlist. More sound may follow. */
  drain?(sink: AudioSink): void;
  /** Forgets what it holds, as for a seek. */
  flush?(): void;
  release?(): void;
}
