// Opens a file without playing it, and reports what is inside.
import { openMedia } from 'exowasm';
import { byId, setText } from '../page/dom.js';
import { onChoose } from '../page/drop.js';
import { nameOfInput } from '../page/format.js';
import { createBenchmark } from './benchmark.js';
import { describeMedia } from './describe-media.js';
import { createSampleList } from './sample-list.js';

/** Ends all work on the file that is shown. */
let inspection;

export function setUpInspector() {
  onChoose(byId('inspect-choose'), byId('inspect-file'), ([file]) => inspect(file));
  for (const button of document.querySelectorAll('[data-sample]'))
    button.onclick = () => inspect(button.dataset.sample);
}

/** `input` is a file, or a URL, which is downloaded first. */
export async function inspect(input) {
  inspection?.abort();
  const { signal } = (inspection = new AbortController());
  byId('report').replaceChildren();
  setText(byId('inspect-error'), '');
  let media;
  try {
    const file = input instanceof File ? input : await download(input, signal);
    media = await openMedia(file);
    signal.throwIfAborted();
    signal.addEventListener('abort', () => media.close());
    const { summary, details } = describeMedia(file, media, signal);
    const samples = createSampleList(media);
    byId('report').append(summary, createBenchmark(file, signal), ...details, samples.element);
    await samples.read();
  } catch (error) {
    if (!signal.aborted) setText(byId('inspect-error'), error.message);
  } finally {
    media?.close();
  }
}

async function download(url, signal) {
  const response = await fetch(url, { signal });
  if (!response.ok) throw new Error(`${url}: HTTP status ${response.status}`);
  return new File([await response.blob()], nameOfInput(url));
}
