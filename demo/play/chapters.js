// The chapters of the current item, as buttons that seek.
import { byId, create } from '../page/dom.js';
import { formatTime } from '../page/format.js';

/** A file may list far more than anyone can use. */
const MAX_CHAPTERS = 500;

export function setUpChapters(player) {
  const list = byId('chapters');
  let shown = {};
  let marks = [];

  function show() {
    const { chapters } = player.getMediaMetadata();
    const clipping = player.getCurrentMediaItem()?.clipping;
    if (chapters === shown.chapters && clipping === shown.clipping) return;
    shown = { chapters, clipping };
    marks = marksWithin(chapters?.slice(0, MAX_CHAPTERS), clipping);
    list.replaceChildren(...marks.map(createButton));
    list.hidden = !marks.length;
    highlight();
  }

  function createButton({ title, positionMs }) {
    const onclick = () => player.seekTo(positionMs);
    const button = create(
      'button',
      { onclick },
      create('small', {}, formatTime(positionMs)),
      create('span', {}, title),
    );
    return create('li', {}, button);
  }

  function highlight() {
    const current = marks.findLastIndex(({ positionMs }) => positionMs <= player.getCurrentPosition());
    [...list.children].forEach((item, index) => (item.ariaCurrent = index === current ? 'true' : null));
  }

  player.subscribe(show);
  byId('media').addEventListener('timeupdate', highlight);
}

/** Chapters count from the start of the media, and positions from the start of the clip. */
function marksWithin(chapters = [], { startPositionMs = 0, endPositionMs = Infinity } = {}) {
  return chapters.flatMap(({ title, startUs, endUs = Infinity }, index) => {
    if (endUs / 1000 <= startPositionMs || startUs / 1000 >= endPositionMs) return [];
    return {
      title: title || `Chapter ${index + 1}`,
      positionMs: Math.max(0, Math.round(startUs / 1000) - startPositionMs),
    };
  });
}
