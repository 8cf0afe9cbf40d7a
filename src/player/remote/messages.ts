// What passes between a Player and an engine on another thread. All of it survives a structured clone.
import type { AudioFormat } from '../../model/audio.js';
import type { RendererEvent } from '../../renderers/timed-renderer.js';
import type { EngineCommand, EngineSettings, EngineStatus, EngineUpdate, Progress } from '../engine/protocol.js';
import type { Endpoint } from './endpoint.js';
import type { ErrorData } from './error-data.js';
import type { TimelineData } from './timeline-data.js';

export interface OutputFacts extends AudioFormat {
  readonly bufferFrames: number;
  readonly isSuspended: boolean;
}

/** A frame of the output. Each flush starts an epoch, since word from before it may still be on its way. */
export interface OutputPosition {
  readonly epoch: number;
  readonly playedFrames: number;
}

export interface Heard extends OutputPosition {
  readonly type: 'heard';
  /** As the output has them. */
  readonly committedFrames?: number;
  readonly isOffline?: boolean;
}

/** Whether the engine wants sound, having carried out so many commands. */
export interface Run {
  readonly type: 'run';
  readonly isPlaying: boolean;
  readonly commandCount: number;
}

/** From the engine to whoever holds the waiting sound: the page, or an AudioWorklet. */
export type SoundCommand =
  | { readonly type: 'write'; readonly planes: Float32Array<ArrayBuffer>[] }
  | { readonly type: 'truncate'; readonly frame: number }
  | { readonly type: 'flush'; readonly epoch: number }
  | Run;

export interface StreamRequest {
  readonly type: 'pull' | 'cancel';
  readonly streamId: number;
}

/** With neither bytes nor an error, the stream has ended. */
export interface StreamChunk {
  readonly type: 'chunk';
  readonly streamId: number;
  readonly bytes?: Uint8Array;
  readonly error?: ErrorData;
}

/** The engine's progress when the output was at a certain frame. */
export interface ProgressReport extends OutputPosition {
  readonly progress: Progress;
}

type FailureEvent = Extract<RendererEvent, { error: unknown }>;
type RendererEventData = Exclude<RendererEvent, FailureEvent> | { type: FailureEvent['type']; error: ErrorData };

export interface UpdateData extends Omit<EngineUpdate, 'status' | 'timelines' | 'corruptSamples' | 'rendered'> {
  readonly status: Omit<EngineStatus, 'playerError' | 'sourceMetadata'>;
  /** Left out if it is that of the last update, since artwork may be large. */
  readonly sourceMetadata?: EngineStatus['sourceMetadata'];
  /** `'same'` as in the last update, since listeners are told when its identity changes. */
  readonly playerError: ErrorData | 'same' | undefined;
  readonly timelines: readonly (readonly [key: string, timeline: TimelineData])[];
  readonly corruptSamples: readonly ErrorData[];
  readonly rendered: readonly RendererEventData[];
  /** By the engine's clock, which need not start when the page's does. */
  readonly sentAtUs: number;
}

export type PageMessage =
  | { readonly type: 'ping' }
  | { readonly type: 'start'; readonly settings: EngineSettings; readonly output: OutputFacts }
  | { readonly type: 'command'; readonly command: EngineCommand }
  /** The output is attached. Sound goes through `port` if there is one, and otherwise to the page. */
  | { readonly type: 'attached'; readonly port: Endpoint | undefined; readonly isSuspended: boolean }
  | { readonly type: 'suspended'; readonly isSuspended: boolean }
  | { readonly type: 'outputError'; readonly error: ErrorData }
  | Heard
  | StreamChunk;

export type WorkerMessage =
  | { readonly type: 'alive' }
  | { readonly type: 'released' }
  | { readonly type: 'failed'; readonly error: ErrorData }
  | { readonly type: 'update'; readonly update: UpdateData; readonly report: ProgressReport }
  | { readonly type: 'progress'; readonly report: ProgressReport }
  | SoundCommand
  | StreamRequest;

export type Post<Message> = (message: Message, transfer?: object[]) => void;
