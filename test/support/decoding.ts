import { joinPlanes } from './reading.js';

/** Feeds `samples` (arrays of bytes) straight to a decoder. Returns its chunks, their join and what it reported. */
export async function decodeSamples(factory, format, samples) {
  const errors = [];
  const chunks = [];
  let wake;
  const listener = { onProgress: () => wake?.(), onCorruptSample: (error) => errors.push(error) };
  const decoder = await factory.create(format, listener);
  try {
    for (const [index, data] of samples.entries()) {
      decoder.write({ timeUs: index * 1000, flags: 1, format, data, trimStartFrames: 0, trimEndFrames: 0 });
      for (let chunk; (chunk = decoder.read()) || !decoder.wantsInput;) {
        if (chunk) chunks.push({ ...chunk, planes: chunk.planes.map((plane) => plane.slice()) });
        else await new Promise((resolve) => (wake = resolve));
      }
    }
  } finally {
    decoder.release();
  }
  return {
    chunks,
    errors,
    get planes() {
      return joinPlanes(chunks.map(({ planes }) => planes));
    },
  };
}

/** How far the error lies below the signal, in dB. */
export function snrDb(actual, expected) {
  let signal = 0;
  let noise = 0;
  expected.forEach((value, i) => {
    signal += value ** 2;
    noise += (actual[i] - value) ** 2;
  });
  return 10 * Math.log10(signal / noise);
}
