// Two sliders that cut the current item.
import { byId, showSlider } from '../page/dom.js';
import { formatTime, UNKNOWN } from '../page/format.js';

const MIN_CLIP_MS = 500;

export function setUpClip(player) {
  const [start, end] = [byId('clip-start'), byId('clip-end')];
  let shown = {};

  function showTimes(startMs, endMs) {
    const describe = (timeMs) => (start.disabled ? UNKNOWN : formatTime(timeMs, 1));
    showSlider(start, startMs, describe(startMs));
    showSlider(end, endMs, describe(endMs));
  }

  /** Only for a change of the item, so that other events leave a slider alone while it is dragged. */
  function show() {
    const item = player.getCurrentMediaItem();
    const durationMs = (item?.clipping || player.isCurrentMediaItemSeekable()) && item.tag.durationMs;
    if (item === shown.item && durationMs === shown.durationMs) return;
    shown = { item, durationMs };
    start.disabled = end.disabled = !(durationMs > MIN_CLIP_MS);
    start.max = end.max = Math.ceil((durationMs || 0) / end.step) * end.step;
    showTimes(item?.clipping?.startPositionMs ?? 0, item?.clipping?.endPositionMs ?? Number(end.max));
  }

  function setClipping(clipping) {
    const index = player.getCurrentMediaItemIndex();
    player.replaceMediaItem(index, { ...player.getCurrentMediaItem(), clipping });
    player.seekTo(index, 0);
  }

  start.oninput = () => showTimes(Math.min(start.valueAsNumber, end.value - MIN_CLIP_MS), end.valueAsNumber);
  end.oninput = () => showTimes(start.valueAsNumber, Math.max(end.valueAsNumber, start.valueAsNumber + MIN_CLIP_MS));
  start.onchange = end.onchange = () => {
    const startPositionMs = start.valueAsNumber;
    const endPositionMs = end.value === end.max ? undefined : end.valueAsNumber;
    setClipping(startPositionMs || endPositionMs ? { startPositionMs, endPositionMs } : undefined);
  };
  byId('reset').addEventListener('click', () => player.getCurrentMediaItem()?.clipping && setClipping(undefined));
  player.subscribe(show);
}
