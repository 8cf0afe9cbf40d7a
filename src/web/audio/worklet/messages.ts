// What passes between the page and the AudioWorklet.
import type { AudioFormat } from '../../../model/audio.js';

export interface ProcessorOptions extends AudioFormat {
  readonly capacityFrames: number;
}

/** Arrays that are transferred to the worklet, and come back empty to be used again. */
export type Block = Float32Array<ArrayBuffer>[];

export type Command =
  | { readonly type: 'write'; readonly block: Block; readonly frameCount: number }
  | { readonly type: 'truncate'; readonly frame: number }
  | { readonly type: 'flush'; readonly epoch: number }
  | { readonly type: 'play' | 'pause' | 'close' }
  /** From now on an engine on another thread sends `SoundCommand`s through `port`. */
  | { readonly type: 'feed'; readonly port: MessagePort }
  /** Pauses until that engine has carried out so many of the Player's commands. */
  | { readonly type: 'hold'; readonly commandCount: number };

export interface Progress {
  readonly type: 'progress';
  /** That of the latest flush, since reports from before one may still be on their way. */
  readonly epoch: number;
  /** The frames rendered so far, and the context's time at their end. */
  readonly endFrame: number;
  readonly endSeconds: number;
  /** The frames that will follow without a break, unless a command comes. */
  readonly followingFrames: number;
}

export type Report = Progress | { readonly type: 'spare'; readonly block: Block };

export function buffersOf(block: Block): ArrayBuffer[] {
  return block.map((plane) => plane.buffer);
}

export function transferablesOf(command: Command): Transferable[] {
  if (command.type === 'write') return buffersOf(command.block);
  return command.type === 'feed' ? [command.port] : [];
}
