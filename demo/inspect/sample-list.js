// Every sample of a file, a track at a time: totals, a plot of the bitrate, and a table in pages.
import { create, createIcon, setText } from '../page/dom.js';
import { formatBitrate, formatCount, formatSize, formatTime, nameOfCodec } from '../page/format.js';
import { Plot } from '../page/plot.js';
import { createCard, createFacts, createTable } from './parts.js';

const PAGE_LENGTH = 50;
const MAX_POINTS = 160;
const MIN_SAMPLES_PER_POINT = 4;

const sizeOf = (samples) => samples.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0);

/** The card fills when `read` ends. After a failure, it has the samples that came before. */
export function createSampleList(media) {
  const tracks = media.tracks.map(() => []);
  const options = media.tracks.map(({ index, format }) => new Option(`Track ${index}: ${nameOfCodec(format)}`));
  const picker = create('select', { ariaLabel: 'Track', hidden: options.length < 2, onchange: show }, ...options);
  const body = create('div', { className: 'samples' }, 'Reading…');

  function show() {
    const samples = tracks[picker.selectedIndex] ?? [];
    const totals = createFacts({
      Samples: formatCount(samples.length),
      'Key frames': formatCount(samples.filter(({ isKeyFrame }) => isKeyFrame).length),
      Payload: formatSize(sizeOf(samples)),
    });
    body.replaceChildren(create('div', {}, totals, plotBitrate(samples)), createPages(samples));
  }

  const keep = ({ trackIndex, timeUs, isKeyFrame, data }) =>
    void tracks[trackIndex].push({ timeUs, isKeyFrame, sizeBytes: data.length });
  return {
    element: createCard('Samples', { actions: [picker], isWide: true }, body),
    read: () => media.readSamples(keep).finally(show),
  };
}

/** Each point has the same number of samples, since equal times would hold now one more and now one less. */
function plotBitrate(samples) {
  const sorted = samples.toSorted((a, b) => a.timeUs - b.timeUs);
  const step = Math.max(MIN_SAMPLES_PER_POINT, Math.ceil(sorted.length / MAX_POINTS));
  const bitrates = [];
  for (let first = 0; first + step < sorted.length; first += step) {
    const durationUs = sorted[first + step].timeUs - sorted[first].timeUs;
    if (durationUs) bitrates.push((sizeOf(sorted.slice(first, first + step)) * 8e6) / durationUs);
  }
  if (bitrates.length < 2) return undefined;
  const plot = new Plot('Bitrate over time');
  plot.show(bitrates, `Peak ${formatBitrate(Math.max(...bitrates))}`);
  return plot.element;
}

function createPages(samples) {
  const createTurner = (icon, ariaLabel, step) =>
    create('button', { className: 'quiet', ariaLabel, onclick: () => turn(step) }, createIcon(icon));
  const back = createTurner('previous', 'Earlier samples', -PAGE_LENGTH);
  const forward = createTurner('next', 'Later samples', PAGE_LENGTH);
  const [page, place] = [create('div'), create('small', { role: 'status' })];
  let first = 0;

  function turn(step) {
    first += step;
    const rows = samples.slice(first, first + PAGE_LENGTH).map(({ timeUs, sizeBytes, isKeyFrame }, index) => {
      return [first + index + 1, formatTime(timeUs / 1000, 6), formatCount(sizeBytes), isKeyFrame ? 'Yes' : 'No'];
    });
    page.replaceChildren(createTable('Samples', ['Sample', 'Time', 'Bytes', 'Key frame'], rows));
    setText(place, rows.length ? `${formatCount(first + 1)} to ${formatCount(first + rows.length)}` : 'None');
    back.disabled = first === 0;
    forward.disabled = first + PAGE_LENGTH >= samples.length;
  }

  turn(0);
  return create('div', {}, page, create('div', { className: 'pager' }, back, place, forward));
}
