import { createPart, setAttribute } from '../create-part.js';

const SVG = 'http://www.w3.org/2000/svg';
const SPEAKER = 'M3 10v4h3l5 4V6l-5 4z';

/** On a grid of 24: a path to fill, and a path to stroke. */
const ICONS = {
  play: ['M7 5v14l12-7z', ''],
  pause: ['M7 5h2v14H7zM15 5h2v14h-2z', ''],
  previous: ['M18 7v10l-8-5z', 'M6 6v12'],
  next: ['M6 7v10l8-5z', 'M18 6v12'],
  sound: [SPEAKER, 'M15 9a4 4 0 0 1 0 6M18 6a8 8 0 0 1 0 12'],
  muted: [SPEAKER, 'M16 9.5l5 5M21 9.5l-5 5'],
  captions: [
    '',
    'M4 5h16a2 2 0 0 1 2 2v10a2 2 0 0 1-2 2H4a2 2 0 0 1-2-2V7a2 2 0 0 1 2-2zM6 11h3M13 11h5M6 15h7M17 15h1',
  ],
  expand: ['', 'M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5'],
  shrink: ['', 'M9 4v5H4M20 9h-5V4M15 20v-5h5M4 15h5v5'],
} as const;

export class IconButton {
  readonly element: HTMLButtonElement;
  readonly #paths = [document.createElementNS(SVG, 'path'), document.createElementNS(SVG, 'path')];

  constructor(onClick: () => void, key?: string) {
    const svg = document.createElementNS(SVG, 'svg');
    svg.setAttribute('viewBox', '0 0 24 24');
    svg.setAttribute('aria-hidden', 'true');
    svg.append(...this.#paths);
    this.#paths[0].classList.add('solid');
    this.element = createPart('button', { type: 'button', ...(key && { 'aria-keyshortcuts': key }) }, svg);
    this.element.addEventListener('click', onClick);
  }

  show(icon: keyof typeof ICONS, label: string, isOffered = true): void {
    this.#paths.forEach((path, index) => setAttribute(path, 'd', ICONS[icon][index]));
    setAttribute(this.element, 'aria-label', label);
    setAttribute(this.element, 'title', label);
    this.element.hidden = !isOffered;
  }
}
