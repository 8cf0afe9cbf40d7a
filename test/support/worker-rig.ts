// Both ends of a worker player in one thread.
import { createWorkerPlayer } from 'exowasm';
import { serveEngine } from 'exowasm/worker';

/** One end of a channel that really clones. Messages arrive in a later task, and wait while it `isHeld`. */
class Port extends EventTarget {
  peer;
  isClosed = false;
  #inbox = [];
  #isHeld = false;
  #delayTasks;

  constructor(delayTasks) {
    super();
    this.#delayTasks = delayTasks;
  }

  get isQuiet() {
    return !this.#inbox.length && !this.peer.#inbox.length;
  }

  set isHeld(isHeld) {
    this.#isHeld = isHeld;
    if (!isHeld) for (let i = 0; i < this.#inbox.length; i++) this.#deliverAfter(1);
  }

  postMessage(message, transfer) {
    this.peer.#inbox.push(structuredClone(message, { transfer }));
    this.peer.#deliverAfter(this.#delayTasks());
  }

  close() {
    this.isClosed = true;
  }

  #deliverAfter(taskCount) {
    if (taskCount > 0) return void setImmediate(() => this.#deliverAfter(taskCount - 1));
    if (this.#isHeld || this.isClosed || !this.#inbox.length) return;
    this.dispatchEvent(new MessageEvent('message', { data: this.#inbox.shift() }));
  }
}

export function createChannel(delayTasks = () => 1) {
  const [page, worker] = [new Port(delayTasks), new Port(delayTasks)];
  [page.peer, worker.peer] = [worker, page];
  return { page, worker };
}

/** Stands in for `createPlayer`. A rig jumps to each timer, so the page's, which only watch the worker, never run. */
export function createOverChannel({ audioOutput, crossfadeMs, ...parts }, channel = createChannel()) {
  const { clock } = parts;
  const schedule = (delayUs, callback) => (delayUs > 0 ? () => {} : clock.schedule(0, callback));
  serveEngine({ ...parts, port: channel.worker });
  return createWorkerPlayer({
    worker: channel.page,
    audioOutput,
    crossfadeMs,
    clock: { nowUs: () => clock.nowUs(), schedule },
  });
}
