import { startScript } from './script-worker.js';

/** Starts a Worker with the default parts. Its script is fetched only now. */
export async function startDefaultWorker(): Promise<Worker> {
  if (typeof Worker !== 'function') throw new Error('there is no Worker here');
  const { default: script } = await import('./generated/script.js');
  return startScript(script, 'exowasm');
}
