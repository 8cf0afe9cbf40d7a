/** Starts a Worker with the default parts. Its script is fetched only now. */
export async function startDefaultWorker(): Promise<Worker> {
  if (typeof Worker !== 'function') throw new Error('there is no Worker here');
  const { default: script } = await import('./generated/script.js');
  const url = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
  const worker = new Worker(url, { name: 'exowasm' });
  // Some browsers read the blob only after the constructor has returned.
  for (const type of ['message', 'error'])
    worker.addEventListener(type, () => URL.revokeObjectURL(url), { once: true });
  return worker;
}
