import { checkObject } from '../../model/arguments.js';
import type { AudioFormat, Planes } from '../../model/audio.js';
import type { PlaybackError } from '../../model/errors.js';

/** What the sound is for, as a hint to the system, such as `{ usage: 'media', contentType: 'speech' }`. */
export interface AudioAttributes {
  readonly usage?: string;
  readonly contentType?: string;
}

/** The range of an output device's own volume. */
export interface DeviceInfo {
  readonly minVolume: number;
  readonly maxVolume: number;
}

/** The volume of the device itself, in whole steps. */
export interface OutputDevice {
  readonly info: DeviceInfo;
  readonly volume: number;
  readonly isMuted: boolean;
  setVolume(volume: number): void;
  setMuted(isMuted: boolean): void;
  /** Calls back when someone else changes any of the above, until the returned function is called. */
  subscribe?(onChange: () => void): () => void;
}

export interface AudioOutputListener {
  /** `playedFrames` has grown. It is cheap, and is called at least every 50 ms of playback and on running dry. */
  onProgress(): void;
  /** `isSuspended` has changed. */
  onSuspendedChanged(): void;
  onError(error: PlaybackError): void;
}

/**
 * Where sound goes, and the player's clock. It serves one player at a time, starts paused and has one fixed format.
 * Frames are numbered from zero at `attach` and at each `flush`. Time spent dry or paused counts no frames.
 */
export interface AudioOutput extends AudioFormat {
  /** How far ahead of `playedFrames` the player should write. */
  readonly bufferFrames: number;
  /** The frames that have been heard. It never falls, and reaches all that was written. */
  readonly playedFrames: number;
  /** The frames that will be heard whatever a `truncate` says now, those played included. Default: 50 ms more than those. */
  readonly committedFrames?: number;
  /** Whether its consumer waits for frames, so that running dry does no harm, and exact sound matters more than time. */
  readonly isOffline?: boolean;
  /** Whether its owner takes sound when it likes. Any other output that plays nothing for 10 s is taken to be stuck. */
  readonly isPulled?: boolean;
  /** Whether the host holds sound back, as browsers do before a user gesture. */
  readonly isSuspended: boolean;
  /** Makes the player's device volume commands available. */
  readonly device?: OutputDevice;
  /** Makes the player's audio attributes commands available. The player assigns to it. */
  audioAttributes?: AudioAttributes;
  attach(listener: AudioOutputListener): void;
  /** Drops what is unheard and lets go of timers, nodes and devices. It may be attached again. */
  detach(): void;
  /** The player is released, and has detached if it ever attached. Lets go of what is kept between attachments. */
  release?(): void;
  /** Copies all of `planes`, however much is already waiting. */
  write(planes: Planes): void;
  /**
   * Takes back the frames from `frame` on, which is not below `playedFrames`: the next write continues there. Any of them
   * that slip out meanwhile count as the frames that replace them.
   */
  truncate(frame: number): void;
  /** @internal A copy of unheard frames, as they were written. It spares the player from keeping one to fade from. */
  copyUnheard?(fromFrame: number, toFrame: number): Planes;
  /** Drops what is unheard, at once. */
  flush(): void;
  play(): void;
  pause(): void;
  /** From 0 to 1. It acts at once on what is waiting, without a click; at 1, samples pass unchanged. */
  setVolume(volume: number): void;
  /** The user has asked to play. Called within that call, so that a user gesture can lift a suspension. */
  resume?(): void;
  /**
   * What a consumer that waits for frames should do, told after the player's listeners: wait (`'active'`, as at first),
   * finish (`'ended'`: the playlist ended, or the player was stopped or released) or throw the error.
   */
  setOutcome?(outcome: 'active' | 'ended' | PlaybackError): void;
}

export function checkAudioOutput(output: AudioOutput): void {
  if (typeof checkObject('audioOutput', output).attach !== 'function')
    throw new TypeError('audioOutput must be an AudioOutput');
}
