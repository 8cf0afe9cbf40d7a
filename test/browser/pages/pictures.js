// What the tests of video use inside the page.
import { CanvasVideoOutput, openMedia } from '/dist/index.js';

/** Calls `use` with each picture, and resolves with the codes of the corrupt samples. */
export async function eachPicture(input, use, seekUs = 0) {
  const media = await openMedia(input);
  const corrupt = [];
  try {
    await media.seekTo(seekUs);
    const onCorruptSample = (error) => corrupt.push(error.errorCode);
    for await (const picture of media.decodeVideo(undefined, { onCorruptSample })) use(picture);
    return corrupt;
  } finally {
    media.close();
  }
}

/** The visible values of all planes, a character for each. */
export function valuesOf({ width, height, planes, strides }) {
  const rows = planes.flatMap((plane, index) => {
    const [columns, length] = [width, height].map((size) => (index ? (size + 1) >> 1 : size));
    return Array.from({ length }, (_, y) => plane.subarray(y * strides[index], y * strides[index] + columns));
  });
  return rows.map((row) => String.fromCharCode(...row)).join('');
}

export function createOutput(contextType) {
  const canvas = document.body.appendChild(document.createElement('canvas'));
  return { canvas, output: new CanvasVideoOutput({ canvas, contextType }) };
}

export function pixelsOf(image) {
  const { width, height } = image;
  const context = new OffscreenCanvas(width, height).getContext('2d');
  context.drawImage(image, 0, 0);
  return { width, height, rgba: context.getImageData(0, 0, width, height).data };
}
