import { createPart, setAttribute, setText } from '../create-part.js';
import type { ControlledMedia } from './control-actions.js';
import { clockText, spokenText } from './time-text.js';

/** Nearer to the edge than this counts as live. */
const LIVE_EDGE_SECONDS = 10;

/** The slider for the position, and the time beside it. */
export class SeekBar {
  readonly slider = createPart('input', { type: 'range', class: 'seek', step: 'any', 'aria-label': 'Seek' });
  readonly time = createPart('span', { class: 'time' });
  readonly #media: ControlledMedia;
  #isDragged = false;

  constructor(media: ControlledMedia) {
    this.#media = media;
    this.slider.addEventListener('input', () => (media.currentTime = this.slider.valueAsNumber));
    this.slider.addEventListener('pointerdown', () => (this.#isDragged = true));
    for (const type of ['pointerup', 'pointercancel', 'change', 'blur']) {
      this.slider.addEventListener(type, () => (this.#isDragged = false));
    }
  }

  show(): void {
    const { currentTime, duration, seekable, buffered, streamType, targetLiveWindow, paused, seeking } = this.#media;
    const [start, end] = seekable.length ? [seekable.start(0), seekable.end(0)] : [0, 0];
    const { slider } = this;
    const [shown, spoken] = streamType === 'live' ? liveTexts(end - currentTime) : texts(currentTime, duration);
    setText(this.time, shown);
    // While another item opens the slider stays enabled, so as to keep the focus.
    if (this.#media.readyState) slider.disabled = end <= start || end === Infinity || targetLiveWindow === 0;
    if (slider.disabled) return;
    setAttribute(slider, 'min', String(start));
    setAttribute(slider, 'max', String(end));
    if (!this.#isDragged) slider.valueAsNumber = currentTime;
    // A screen reader would read each second aloud.
    if (paused || seeking || !slider.matches(':focus')) setAttribute(slider, 'aria-valuetext', spoken);
    const percentAt = (seconds: number): string => `${(100 * (seconds - start)) / (end - start) || 0}%`;
    slider.style.setProperty('--done', percentAt(slider.valueAsNumber));
    slider.style.setProperty('--ready', percentAt(buffered.length ? buffered.end(0) : start));
  }
}

function texts(seconds: number, duration: number): [shown: string, spoken: string] {
  if (!Number.isFinite(duration)) return [clockText(seconds), spokenText(seconds)];
  return [`${clockText(seconds)} / ${clockText(duration)}`, `${spokenText(seconds)} of ${spokenText(duration)}`];
}

function liveTexts(behindSeconds: number): [shown: string, spoken: string] {
  if (behindSeconds < LIVE_EDGE_SECONDS) return ['Live', 'Live'];
  return [`Live −${clockText(behindSeconds)}`, `${spokenText(behindSeconds)} behind live`];
}
