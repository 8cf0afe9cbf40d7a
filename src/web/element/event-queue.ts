/** Runs each step in a task of its own, as `<video>` does, so that code which awaits one event is in time for the next. */
export class EventQueue {
  readonly #target: EventTarget;
  readonly #timers = new Set<ReturnType<typeof setTimeout>>();

  constructor(target: EventTarget) {
    this.#target = target;
  }

  fire(...types: string[]): void {
    for (const type of types) this.run(() => this.fireNow(type));
  }

  fireNow(type: string): void {
    this.#target.dispatchEvent(new Event(type));
  }

  run(step: () => void): void {
    const timer = setTimeout(() => {
      this.#timers.delete(timer);
      step();
    });
    this.#timers.add(timer);
  }

  /** Drops what is yet to run. */
  clear(): void {
    for (const timer of this.#timers) clearTimeout(timer);
    this.#timers.clear();
  }
}
