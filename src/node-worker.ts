// The entry for a worker thread's script in Node.
import { parentPort } from 'node:worker_threads';
import { createNodeParts } from './node/node-parts.js';
import { serveOn, type ServeEngineOptions } from './player/remote/engine-server.js';

export type { ServeEngineOptions };

/** Runs the engine of the player that `createWorkerPlayer` makes with this worker. */
export function serveEngine(options: ServeEngineOptions = {}): void {
  serveOn(options.port ?? parentPort ?? undefined, options, createNodeParts);
}
