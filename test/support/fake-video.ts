import { defaultDecoders, FormatSupport } from 'exowasm';

/** As many pictures as the fixtures need held back to come out in order. */
const REORDER_DEPTH = 3;

/**
 * A codec for any video, whose pictures hold their sample's time in tenths of a second. Like a real one, it reorders
 * them and writes each over the last. `onWrite` may throw or take time, and `isInBackground` answers in a later task.
 */
export function fakeVideoDecoder({ widthAt = () => 2, onWrite = () => {}, isInBackground = false } = {}) {
  const counts = { created: 0, released: 0, written: 0 };
  const create = async (_format, listener) => {
    const planes = [new Uint8Array(8), new Uint8Array(2), new Uint8Array(2)];
    const timesUs = [];
    let [hasEnded, isWorking] = [false, false];
    counts.created++;
    return {
      get wantsInput() {
        return !isWorking;
      },
      get isEnded() {
        return hasEnded && !timesUs.length;
      },
      write({ timeUs }) {
        counts.written++;
        onWrite(timeUs, listener);
        timesUs.push(timeUs);
        timesUs.sort((a, b) => a - b);
        isWorking = isInBackground;
        if (isWorking) setImmediate(() => ((isWorking = false), listener.onProgress()));
      },
      end: () => void (hasEnded = true),
      read() {
        if (isWorking || timesUs.length <= (hasEnded ? 0 : REORDER_DEPTH)) return undefined;
        const timeUs = timesUs.shift();
        planes[0].fill(Math.round(timeUs / 100_000));
        return { timeUs, width: widthAt(timeUs), height: 2, planes, strides: [4, 2, 2] };
      },
      release: () => void counts.released++,
    };
  };
  return { type: 'video', name: 'fake', counts, supports: () => FormatSupport.HANDLED, create };
}

/** The default decoders for sound, and only these for pictures. */
export const withVideoDecoders = (...decoders) => [
  ...defaultDecoders().filter(({ type }) => type === 'audio'),
  ...decoders,
];

/** The numbers from `first` to `last`. */
export const run = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
