/** Starts a Worker from source text, which needs no file to host. */
export function startScript(script: string, name: string): Worker {
  const url = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
  const worker = new Worker(url, { name });
  // Some browsers read the blob only after the constructor has returned.
  for (const type of ['message', 'error'])
    worker.addEventListener(type, () => URL.revokeObjectURL(url), { once: true });
  return worker;
}
