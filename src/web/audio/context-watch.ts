/** The events that browsers count as a user's gesture. Safari on iOS sends no click for a tap on plain content. */
const GESTURES = ['click', 'keydown', 'touchend'];

/**
 * Follows a context's state, and resumes it on the user's next gesture when the browser is what holds it back. A
 * running context that the page suspends stays suspended.
 */
export class ContextWatch {
  readonly #context: AudioContext;
  readonly #onChange: () => void;

  constructor(context: AudioContext, onChange: () => void) {
    this.#context = context;
    this.#onChange = onChange;
    context.addEventListener('statechange', this.#onStateChange);
    if (context.state !== 'running') this.#awaitGesture();
  }

  readonly resume = (): void => {
    const { state } = this.#context;
    if (state === 'running' || state === 'closed') return;
    this.#awaitGesture();
    // A refusal leaves the context suspended, which the player already shows.
    this.#context.resume().catch(() => {});
  };

  close(): void {
    this.#context.removeEventListener('statechange', this.#onStateChange);
    this.#ignoreGestures();
  }

  readonly #onStateChange = (): void => {
    const { state } = this.#context;
    if (state === 'interrupted') this.#awaitGesture();
    else if (state !== 'suspended') this.#ignoreGestures();
    this.#onChange();
  };

  #awaitGesture(): void {
    for (const type of GESTURES) globalThis.addEventListener?.(type, this.resume, { capture: true });
  }

  #ignoreGestures(): void {
    for (const type of GESTURES) globalThis.removeEventListener?.(type, this.resume, { capture: true });
  }
}
