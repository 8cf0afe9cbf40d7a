import type { Player } from '../../../player/player.js';
import { createPart, setAttribute, setText } from '../create-part.js';
import { ReadyState } from '../media-states.js';
import {
  captionsOf,
  type ControlledMedia,
  KEY_ACTIONS,
  nextCaptions,
  SEEK_BAR_KEYS,
  toggleFullscreen,
  toggleMute,
  togglePlay,
} from './control-actions.js';
import { IconButton } from './icon-button.js';
import { SeekBar } from './seek-bar.js';

/** How long the bar stays over a playing video after the user's last move. */
const REST_DELAY_MS = 2500;

/** The built-in controls. They drive the element as any others would. */
export class Controls {
  readonly element = createPart('div', { class: 'controls', part: 'controls', role: 'group', tabindex: '0' });
  readonly #media: ControlledMedia;
  readonly #getPlayer: () => Player | undefined;
  readonly #seekBar: SeekBar;
  readonly #play = new IconButton(() => togglePlay(this.#media), 'k');
  readonly #previous = new IconButton(() => this.#getPlayer()?.seekToPrevious());
  readonly #next = new IconButton(() => this.#getPlayer()?.seekToNext());
  readonly #mute = new IconButton(() => toggleMute(this.#media), 'm');
  readonly #captions = new IconButton(() => this.#say(nextCaptions(this.#media)), 'c');
  readonly #fullscreen = new IconButton(() => toggleFullscreen(this.#media), 'f');
  readonly #volume = createPart('input', { type: 'range', class: 'volume', step: '5', 'aria-label': 'Volume' });
  readonly #spoken = createPart('span', { class: 'spoken', role: 'status' });
  readonly #listening = new AbortController();
  #restTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(media: ControlledMedia, getPlayer: () => Player | undefined) {
    this.#media = media;
    this.#getPlayer = getPlayer;
    this.#seekBar = new SeekBar(media);
    const { slider, time } = this.#seekBar;
    const before = [this.#play, this.#previous, this.#next].map(({ element }) => element);
    const after = [this.#mute.element, this.#volume, this.#captions.element, this.#fullscreen.element];
    this.element.append(createPart('div', { class: 'bar' }, slider, ...before, time, ...after), this.#spoken);
    this.#listen();
  }

  release(): void {
    this.#listening.abort();
    clearTimeout(this.#restTimer);
    this.element.remove();
  }

  show(): void {
    const media = this.#media;
    const isStopped = media.paused || media.error !== null;
    const hasPlaylist = (this.#getPlayer()?.getMediaItemCount() ?? 0) > 1;
    const name = media.getAttribute('aria-label') ?? (media.title || this.#getPlayer()?.getMediaMetadata().title);
    setAttribute(this.element, 'aria-label', name ? `Media player: ${name}` : 'Media player');
    this.element.classList.toggle('resting', !isStopped && this.#restTimer === undefined);
    this.element.classList.toggle('waiting', !isStopped && media.readyState < ReadyState.FUTURE_DATA);
    this.#play.show(isStopped ? 'play' : 'pause', isStopped ? 'Play' : 'Pause');
    this.#previous.show('previous', 'Previous', hasPlaylist);
    this.#next.show('next', 'Next', hasPlaylist);
    this.#seekBar.show();
    this.#showVolume();

    const captions = captionsOf(media);
    this.#captions.show('captions', 'Captions', captions.length > 0);
    setAttribute(this.#captions.element, 'aria-pressed', String(captions.some(({ mode }) => mode === 'showing')));
    const isFull = media.matches(':fullscreen');
    const canFill = isFull || (media.videoWidth > 0 && media.ownerDocument.fullscreenEnabled);
    this.#fullscreen.show(isFull ? 'shrink' : 'expand', isFull ? 'Exit full screen' : 'Full screen', canFill);
  }

  #showVolume(): void {
    const percent = this.#media.muted ? 0 : Math.round(100 * this.#media.volume);
    this.#mute.show(percent ? 'sound' : 'muted', percent ? 'Mute' : 'Unmute');
    this.#volume.valueAsNumber = percent;
    this.#volume.style.setProperty('--done', `${percent}%`);
    setAttribute(this.#volume, 'aria-valuetext', `${percent}%`);
  }

  #listen(): void {
    const [media, { signal }] = [this.#media, this.#listening];
    for (const type of ['timeupdate', 'progress', 'volumechange', 'fullscreenchange']) {
      media.addEventListener(type, () => this.show(), { signal });
    }
    media.textTracks.addEventListener('change', () => this.show(), { signal });
    this.#volume.addEventListener('input', () => {
      media.volume = this.#volume.valueAsNumber / 100;
      media.muted = false;
    });
    this.element.addEventListener('keydown', (event) => this.#onKey(event));
    this.element.addEventListener('pointermove', () => this.#wake());
    this.element.addEventListener('click', (event) => {
      // The first tap on a playing video only brings the bar back.
      const isWakingTap = (event as PointerEvent).pointerType === 'touch' && this.element.matches('.video .resting');
      if (event.target === this.element && !isWakingTap) togglePlay(media);
      this.#wake();
    });
    this.element.addEventListener('dblclick', ({ target }) => {
      if (target === this.element && media.videoWidth) toggleFullscreen(media);
    });
  }

  #onKey(event: KeyboardEvent): void {
    const { target, altKey, ctrlKey, metaKey } = event;
    const key = event.key.toLowerCase();
    const isOnSeekBar = target === this.#seekBar.slider;
    const isSliderKey = /^(arrow|home|end)/.test(key);
    const isNative = key === ' ' ? target instanceof HTMLButtonElement : isSliderKey && target === this.#volume;
    const action = KEY_ACTIONS.get((isOnSeekBar && SEEK_BAR_KEYS[key]) || key);
    this.#wake();
    if (!action || isNative || altKey || ctrlKey || metaKey) return;
    event.preventDefault();
    if (event.repeat && !isSliderKey) return;
    const result = action(this.#media);
    // A slider speaks for itself.
    if (!isOnSeekBar || !isSliderKey) this.#say(result);
  }

  #say(text: string | undefined): void {
    if (text) setText(this.#spoken, text);
  }

  #wake(): void {
    clearTimeout(this.#restTimer);
    this.#restTimer = setTimeout(() => {
      this.#restTimer = undefined;
      this.show();
    }, REST_DELAY_MS);
    this.element.classList.remove('resting');
  }
}
