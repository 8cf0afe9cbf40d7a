import { emit as emitToHost } from './imports/env';

/** A function's index, or 0. As a number it leaves no trace in a module that never sets it. */
let handlerIndex: u32 = 0;

/** Lets `handler` stand in for the host, where the module drives a parser itself. Null ends that. */
export function redirectEvents(handler: ((event: i32, subject: i32, data: usize, sizeBytes: i32) => i32) | null): void {
  handlerIndex = handler ? handler.index : 0;
}

/**
 * Tells the host of something that happens per file, not per sample, such as a new format. The host may call back into
 * the instance before it returns. Each parser numbers its own events, and says what `subject` and the result mean.
 */
export function emit(event: i32, subject: i32, data: usize, sizeBytes: i32): i32 {
  if (handlerIndex) return call_indirect<i32>(handlerIndex, event, subject, data, sizeBytes);
  return emitToHost(event, subject, data, sizeBytes);
}
