import { convertToRgba, quarterTurnsOf } from '../../model/picture-display.js';
import type { Picture } from '../../model/picture.js';
import type { Painter } from './painter.js';

type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

/** Converts colours on the processor, for hosts without WebGL. */
export class Context2dPainter implements Painter {
  readonly #context: Context;
  #image: ImageData | undefined;
  /** Holds a picture that must be stretched or turned, which `putImageData` cannot do. */
  #stage: Context | undefined;

  constructor(context: Context) {
    this.#context = context;
  }

  paint(picture: Picture): void {
    const { width, height } = picture;
    const context = this.#context;
    const { canvas } = context;
    if (this.#image?.width !== width || this.#image.height !== height) {
      this.#image = context.createImageData(width, height);
      this.#stage = undefined;
    }
    convertToRgba(picture, this.#image.data);
    const quarterTurns = quarterTurnsOf(picture);
    if (!quarterTurns && canvas.width === width && canvas.height === height) {
      context.putImageData(this.#image, 0, 0);
      return;
    }
    this.#stage ??= createStage(width, height);
    this.#stage.putImageData(this.#image, 0, 0);
    context.setTransform(canvas.width, 0, 0, canvas.height, canvas.width / 2, canvas.height / 2);
    context.rotate((quarterTurns * Math.PI) / 2);
    context.drawImage(this.#stage.canvas, -0.5, -0.5, 1, 1);
    context.resetTransform();
  }

  clear(): void {
    this.#context.clearRect(0, 0, this.#context.canvas.width, this.#context.canvas.height);
  }

  release(): void {
    this.#image = this.#stage = undefined;
  }
}

function createStage(width: number, height: number): Context {
  if ('OffscreenCanvas' in globalThis) return new OffscreenCanvas(width, height).getContext('2d') as Context;
  return Object.assign(document.createElement('canvas'), { width, height }).getContext('2d') as Context;
}
