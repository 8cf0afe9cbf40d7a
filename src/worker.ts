// The entry for a Worker's script, in every host but Node.
import type { Endpoint } from './player/remote/endpoint.js';
import { serveOn, type ServeEngineOptions } from './player/remote/engine-server.js';
import { createWebParts } from './web/web-parts.js';

export type { ServeEngineOptions };

/** Runs the engine of the player that `createWorkerPlayer` makes with this worker. */
export function serveEngine(options: ServeEngineOptions = {}): void {
  const isInWorker = 'WorkerGlobalScope' in globalThis;
  serveOn(options.port ?? (isInWorker ? (globalThis as Endpoint) : undefined), options, createWebParts);
}
