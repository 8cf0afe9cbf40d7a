// The clean inputs that are mutated. Each has its `origin`, for reports. Paths count from the project's root.
import { readdirSync, readFileSync } from 'node:fs';
import { FormatSupport, openMedia } from 'exowasm';

const FIXTURES = 'fixtures/media';

/** The files whose paths in `folder` match. The demo's are left out, since they are long and add no feature. */
export function filesLike(pattern, folder = FIXTURES) {
  const names = readdirSync(folder, { recursive: true }).map((name) => name.replaceAll('\\', '/'));
  const matching = names.filter((name) => pattern.test(name) && !name.startsWith('demo/')).sort();
  if (!matching.length) throw new Error(`nothing in ${folder} matches ${pattern}`);
  return matching.map((origin) => ({ origin, bytes: new Uint8Array(readFileSync(`${folder}/${origin}`)) }));
}

export const textsLike = (pattern) => filesLike(pattern, 'fuzz/corpus');

/** `{ origin: bytes }` as members of a corpus. */
export const built = (files) => Object.entries(files).map(([origin, bytes]) => ({ origin, bytes }));

/** The format and samples of each track in the matching fixtures that `decoder` is for. */
export async function tracksLike(pattern, decoder) {
  const tracks = [];
  for (const { origin, bytes } of filesLike(pattern)) {
    const media = await openMedia(bytes);
    const found = media.tracks.map(({ format }) => ({ origin, format, samples: [] }));
    await media.readSamples(({ trackIndex, data }) => void found[trackIndex].samples.push(data.slice()));
    media.close();
    tracks.push(...found.filter(({ format }) => decoder.supports(format) > FormatSupport.UNSUPPORTED_SUBTYPE));
  }
  return tracks;
}
