import type { Run } from './messages.js';

interface Pausable {
  play(): void;
  pause(): void;
}

/** Lets the page silence an output at once, until the engine has caught up. The two may be heard in either order. */
export class PlayGate {
  readonly #output: Pausable;
  #heldUntilCommand = 0;
  #run: Run | undefined;

  constructor(output: Pausable) {
    this.#output = output;
  }

  get isOpen(): boolean {
    return !!this.#run?.isPlaying && this.#run.commandCount >= this.#heldUntilCommand;
  }

  hold(commandCount: number): void {
    this.#heldUntilCommand = commandCount;
    this.#apply();
  }

  follow(run: Run): void {
    this.#run = run;
    this.#apply();
  }

  #apply(): void {
    if (this.isOpen) this.#output.play();
    else this.#output.pause();
  }
}
