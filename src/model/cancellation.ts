/** Says that something is no longer wanted. It stands in for `AbortSignal`, which a host may lack. */
export class Cancellation {
  #callbacks: (() => void)[] | undefined = [];

  get isCancelled(): boolean {
    return !this.#callbacks;
  }

  /** Calls back once: on `cancel`, or now if that is past. */
  onCancel(callback: () => void): void {
    if (this.#callbacks) this.#callbacks.push(callback);
    else callback();
  }

  cancel(): void {
    const callbacks = this.#callbacks ?? [];
    this.#callbacks = undefined;
    for (const callback of callbacks) callback();
  }
}
