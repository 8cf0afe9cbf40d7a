// What an input may lead to: output within these bounds, or a `PlaybackError` that was thrown on purpose.
import { PlaybackError } from 'exowasm';

const ACCIDENTS = [WebAssembly.RuntimeError, TypeError, RangeError, ReferenceError, SyntaxError, URIError];
const MAX_CHANNELS = 32;
const MAX_CHUNK_FRAMES = 2 ** 18;
const MAX_PICTURE_SIDE = 2 ** 14;

/** The error that shows a fault of ours, or `undefined` if the input was properly refused. */
export function defectBehind(thrown) {
  if (!(thrown instanceof PlaybackError)) return thrown;
  for (let { cause } = thrown; cause; cause = cause.cause) {
    if (cause.constructor === Error || ACCIDENTS.some((kind) => cause instanceof kind)) return cause;
  }
  return undefined;
}

/** Goes on after a refusal, as a user may. */
export async function allowingRefusal(action) {
  try {
    await action();
  } catch (thrown) {
    if (defectBehind(thrown)) throw thrown;
  }
}

export function checkRange(what, value, least = -Number.MAX_VALUE, most = Number.MAX_VALUE) {
  if (!(value >= least && value <= most)) throw new Error(`${what} is ${value}`);
}

/** No number in a description may be NaN. */
export function checkNumbers(value, what) {
  if (Number.isNaN(value)) throw new Error(`${what} is NaN`);
  if (typeof value !== 'object' || !value || ArrayBuffer.isView(value)) return;
  for (const key in value) checkNumbers(value[key], key);
}

export function checkSound({ sampleRate, planes }, unitFrames = 1) {
  checkRange('the sample rate', sampleRate, 1);
  checkRange('the channel count', planes.length, 1, MAX_CHANNELS);
  const frameCount = planes[0].length;
  checkRange('the frame count', frameCount, 1, MAX_CHUNK_FRAMES);
  if (frameCount % unitFrames) throw new Error(`the codec has no frames of ${frameCount} samples`);
  for (const plane of planes) {
    checkRange("a plane's length", plane.length, frameCount, frameCount);
    let sum = 0;
    for (let frame = 0; frame < frameCount; frame++) sum += plane[frame];
    if (!Number.isFinite(sum)) throw new Error('the sound is not finite');
  }
}

export function checkPicture({ width, height, planes, strides }) {
  checkRange('the width', width, 1, MAX_PICTURE_SIDE);
  checkRange('the height', height, 1, MAX_PICTURE_SIDE);
  planes.forEach((plane, index) => {
    const [columns, rows] = index ? [width / 2, height / 2] : [width, height];
    checkRange('a stride', strides[index], columns);
    checkRange("a plane's size", plane.length, (rows - 1) * strides[index] + columns);
  });
}

export function checkCues({ startTimeUs, endTimeUs = startTimeUs, cues }) {
  checkRange("a cue's start", startTimeUs);
  checkRange("a cue's end", endTimeUs, startTimeUs, Infinity);
  for (const { text, spans, position } of cues) {
    checkNumbers(position, 'position');
    let lastEnd = 0;
    for (const { start, end } of spans) {
      checkRange("a span's start", start, lastEnd);
      checkRange("a span's end", (lastEnd = end), start, text.length);
    }
  }
}
