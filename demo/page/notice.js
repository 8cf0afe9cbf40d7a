import { byId } from './dom.js';

const SHOWN_MS = 4000;
let timer;

/** Shows what an action did for a moment, and tells screen readers. */
export function showNotice(text) {
  byId('notice').textContent = text;
  clearTimeout(timer);
  timer = setTimeout(() => byId('notice').replaceChildren(), SHOWN_MS);
}
