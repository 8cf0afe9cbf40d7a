const SAMPLE_RATE = 8000;
/** Chromium takes anything under five seconds for a sound effect. */
const SECONDS = 10;
const HEADER_BYTES = 44;
const SILENCE = 128;

export interface SilentTrackOptions {
  /** The system has paused it, as for a call or for headphones that are pulled out. */
  onInterrupted(): void;
  /** A few times a second while it plays. */
  onTick(): void;
}

/** Browsers give the media keys and the lock screen only to a page in which a media element plays. Web Audio is none. */
export class SilentTrack {
  readonly #audio = new Audio(URL.createObjectURL(silentWav()));
  #isWanted = false;

  constructor({ onInterrupted, onTick }: SilentTrackOptions) {
    this.#audio.addEventListener('timeupdate', onTick);
    this.#audio.loop = true;
    this.#audio.addEventListener('pause', () => {
      if (this.#isWanted && this.#audio.paused && !this.#audio.error) onInterrupted();
    });
  }

  setPlaying(isPlaying: boolean): void {
    if (isPlaying === this.#isWanted) return;
    this.#isWanted = isPlaying;
    // If it is refused, all but the keys still works.
    if (isPlaying) this.#audio.play().catch(() => {});
    else this.#audio.pause();
  }

  release(): void {
    this.setPlaying(false);
    const url = this.#audio.src;
    this.#audio.removeAttribute('src');
    this.#audio.load();
    URL.revokeObjectURL(url);
  }
}

/** Mono, with 8 bits a sample. */
function silentWav(): Blob {
  const dataBytes = SAMPLE_RATE * SECONDS;
  const words = (...values: number[]): Uint32Array<ArrayBuffer> => Uint32Array.from(values);
  const halves = (...values: number[]): Uint16Array<ArrayBuffer> => Uint16Array.from(values);
  const format = [words(16), halves(1, 1), words(SAMPLE_RATE, SAMPLE_RATE), halves(1, 8)];
  const data = [words(dataBytes), new Uint8Array(dataBytes).fill(SILENCE)];
  return new Blob(['RIFF', words(HEADER_BYTES - 8 + dataBytes), 'WAVEfmt ', ...format, 'data', ...data], {
    type: 'audio/wav',
  });
}
