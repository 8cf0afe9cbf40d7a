/** Says that something is no longer wanted. It stands in for `AbortSignal`, which a host may lack. */
export class Cancellation {
  #callbacks: Set<() => void> | undefined = new Set();

  get isCancelled(): boolean {
    return !this.#callbacks;
  }

  /** Calls back once: on `cancel`, or now if that is past. Returns a function that takes the callback back. */
  onCancel(callback: () => void): () => void {
    if (this.#callbacks) this.#callbacks.add(callback);
    else callback();
    return () => this.#callbacks?.delete(callback);
  }

  cancel(): void {
    const callbacks = this.#callbacks ?? [];
    this.#callbacks = undefined;
    for (const callback of callbacks) callback();
  }
}
