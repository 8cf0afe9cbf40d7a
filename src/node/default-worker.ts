import type { Worker } from 'node:worker_threads';

/** Starts a thread with the default parts. */
export async function startDefaultWorker(): Promise<Worker> {
  // Loaded on demand, since it adds a megabyte to every process that imports it.
  const { Worker } = await import('node:worker_threads');
  const entry = JSON.stringify(import.meta.resolve('exowasm/worker'));
  return new Worker(`import(${entry}).then(({ serveEngine }) => serveEngine())`, { eval: true });
}
