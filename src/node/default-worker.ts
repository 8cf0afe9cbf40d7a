import { Worker } from 'node:worker_threads';

/** Starts a thread with the default parts. */
export async function startDefaultWorker(): Promise<Worker> {
  const entry = JSON.stringify(import.meta.resolve('exowasm/worker'));
  return new Worker(`import(${entry}).then(({ serveEngine }) => serveEngine())`, { eval: true });
}
