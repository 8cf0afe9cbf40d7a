import { create, createIcon, setText } from '../page/dom.js';
import { formatTime, joinFacts } from '../page/format.js';

const STEPS = { ArrowUp: -1, ArrowDown: 1 };

/** One entry of the playlist: a grip to move it by, a button that plays it, and one that removes it. */
export class PlaylistRow {
  #grip = create('button', { className: 'grip quiet' }, createIcon('grip'));
  #remove = create('button', { className: 'remove quiet' }, createIcon('remove'));
  #cover = create('span', { className: 'cover' }, createIcon('note'));
  #title = create('b');
  #byline = create('small');
  #duration = create('small', { className: 'duration' });
  #onMove;
  #shown = [];

  constructor({ onPlay, onMove, onRemove }) {
    const names = create('span', { className: 'names' }, this.#title, this.#byline);
    const play = create('button', { className: 'entry', onclick: onPlay }, this.#cover, names, this.#duration);
    this.element = create('li', {}, this.#grip, play, this.#remove);
    this.element.onkeydown = ({ key }) => {
      if (key === 'Delete') onRemove();
    };
    this.#onMove = onMove;
    this.#remove.onclick = onRemove;
    this.#grip.setAttribute('aria-describedby', 'move-help');
    this.#grip.onkeydown = (event) => this.#step(event);
    this.#grip.onpointerdown = () => this.#drag();
  }

  show({ tag: card, clipping }, isCurrent) {
    // Every row is shown after each event, and a playlist may have thousands.
    const facts = [card.title, card.artist, card.artworkUrl, card.durationMs, card.error, clipping, isCurrent];
    if (facts.every((fact, index) => fact === this.#shown[index])) return;
    this.#shown = facts;
    const { startPositionMs = 0, endPositionMs = card.durationMs } = clipping ?? {};
    const durationMs = endPositionMs - startPositionMs;
    setText(this.#title, card.title);
    setText(this.#byline, card.error ? 'Could not be played' : joinFacts(clipping && 'Clipped', card.artist));
    setText(this.#duration, durationMs ? formatTime(durationMs) : '');
    this.#cover.style.backgroundImage = card.artworkUrl ? `url("${card.artworkUrl}")` : '';
    this.#cover.classList.toggle('blank', !card.artworkUrl);
    this.#grip.ariaLabel = `Move ${card.title}`;
    this.#remove.ariaLabel = `Remove ${card.title}`;
    this.element.ariaCurrent = isCurrent ? 'true' : null;
    this.element.classList.toggle('failed', Boolean(card.error));
  }

  get #rows() {
    return [...(this.element.parentElement?.children ?? [])];
  }

  #step(event) {
    if (!(event.key in STEPS)) return;
    event.preventDefault();
    this.#onMove(this.#rows.indexOf(this.element) + STEPS[event.key]);
  }

  /** With pointer events, since HTML's own dragging does not work by touch everywhere. */
  #drag() {
    const drag = new AbortController();
    const listen = (type, listener) => addEventListener(type, listener, { signal: drag.signal });
    drag.signal.onabort = () => this.element.classList.remove('dragged');
    this.element.classList.add('dragged');
    listen('pointermove', ({ clientY }) => {
      this.#onMove(this.#rows.findLastIndex((row, index) => !index || row.getBoundingClientRect().top <= clientY));
    });
    listen('pointerup', () => drag.abort());
    listen('pointercancel', () => drag.abort());
  }
}
