import { createSystemClock } from '../model/system-clock.js';

const tasks = new Map<number, () => void>();
let lastTaskId = 0;
let channel: MessageChannel | undefined;

/** Messages, unlike timers, are neither clamped to 4 ms nor throttled in a background tab. */
function scheduleTask(callback: () => void): () => void {
  if (!globalThis.MessageChannel) throw new TypeError('this host needs a clock option');
  const id = ++lastTaskId;
  tasks.set(id, callback);
  channel ??= new MessageChannel();
  channel.port1.onmessage ??= ({ data }: MessageEvent<number>) => takeTask(data)?.();
  channel.port2.postMessage(id);
  return () => void takeTask(id);
}

function takeTask(id: number): (() => void) | undefined {
  const callback = tasks.get(id);
  tasks.delete(id);
  // Outside a browser, a port with a listener keeps the process alive.
  if (channel && !tasks.size) channel.port1.onmessage = null;
  return callback;
}

export const webClock = /* @__PURE__ */ createSystemClock(scheduleTask);
