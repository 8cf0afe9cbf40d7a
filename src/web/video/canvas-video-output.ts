import { displaySizeOf } from '../../model/picture-display.js';
import type { Picture, VideoOutput } from '../../model/picture.js';
import { Context2dPainter } from './context-2d-painter.js';
import type { Painter } from './painter.js';
import { WebGlPainter } from './webgl-painter.js';

const LOSS_EVENT = 'webglcontextlost';
const RESTORE_EVENTS = ['webglcontextrestored', 'contextrestored'];
/** The drawing buffer is kept so that a paused picture can be read, as with `toBlob`. */
const WEBGL_ATTRIBUTES: WebGLContextAttributes = { antialias: false, depth: false, preserveDrawingBuffer: true };

/** @inline */
type Canvas = HTMLCanvasElement | OffscreenCanvas;

export interface CanvasVideoOutputOptions {
  /** Its `width` and `height` follow the video, so give it its size on the page with CSS. */
  canvas: Canvas;
  /** Default: `webgl` where the host has WebGL 2, and `2d` elsewhere. */
  contextType?: 'webgl' | '2d';
}

/** Shows pictures on a canvas, upright, with square pixels and in their own colours. */
export class CanvasVideoOutput implements VideoOutput {
  /** What it draws with. */
  readonly contextType: 'webgl' | '2d';
  readonly #canvas: Canvas;
  #painter: Painter | undefined;
  /** A copy of what is on show, since a paused player has no next picture for a restored context. */
  #shown: Picture | undefined;
  /** Without this, the host never restores the context. */
  readonly #onLoss = (event: Event): void => event.preventDefault();
  readonly #onRestore = (): void => {
    this.#painter = createPainter(this.#canvas, this.contextType);
    if (this.#shown) this.#painter?.paint(this.#shown);
  };

  constructor({ canvas, contextType }: CanvasVideoOutputOptions) {
    if (typeof canvas?.getContext !== 'function') {
      throw new TypeError(`canvas must be a canvas element or an OffscreenCanvas, got ${canvas}`);
    }
    if (contextType !== undefined && contextType !== 'webgl' && contextType !== '2d') {
      throw new RangeError(`contextType must be 'webgl' or '2d', got ${contextType}`);
    }
    this.#canvas = canvas;
    this.contextType = contextType ?? (canvas.getContext('webgl2', WEBGL_ATTRIBUTES) ? 'webgl' : '2d');
    this.#painter = createPainter(canvas, this.contextType);
    if (!this.#painter) {
      throw new TypeError(`canvas gives no ${this.contextType} context: it has another kind, or the host has none`);
    }
    canvas.addEventListener(LOSS_EVENT, this.#onLoss);
    for (const type of RESTORE_EVENTS) canvas.addEventListener(type, this.#onRestore);
  }

  render(picture: Picture): void {
    if (!this.#painter) return;
    const { width, height } = displaySizeOf(picture);
    // Setting even the same size would allocate the canvas anew.
    if (this.#canvas.width !== width) this.#canvas.width = width;
    if (this.#canvas.height !== height) this.#canvas.height = height;
    this.#shown = copyOf(picture, this.#shown);
    this.#painter.paint(this.#shown);
  }

  /** Makes the canvas transparent until the next picture. */
  clear(): void {
    this.#shown = undefined;
    this.#painter?.clear();
  }

  /** Clears the canvas and frees its textures. Later pictures are ignored. */
  release(): void {
    this.clear();
    this.#painter?.release();
    this.#painter = undefined;
    this.#canvas.removeEventListener(LOSS_EVENT, this.#onLoss);
    for (const type of RESTORE_EVENTS) this.#canvas.removeEventListener(type, this.#onRestore);
  }
}

function createPainter(canvas: Canvas, contextType: 'webgl' | '2d'): Painter | undefined {
  if (contextType === 'webgl') {
    const gl = canvas.getContext('webgl2', WEBGL_ATTRIBUTES) as WebGL2RenderingContext | null;
    return gl ? new WebGlPainter(gl) : undefined;
  }
  const context = (canvas as OffscreenCanvas).getContext('2d');
  return context ? new Context2dPainter(context) : undefined;
}

function copyOf(picture: Picture, spare: Picture | undefined): Picture {
  const planes = picture.planes.map((plane, index) => {
    const rowCount = index ? (picture.height + 1) >> 1 : picture.height;
    const sizeBytes = rowCount * picture.strides[index];
    const copy = spare?.planes[index].length === sizeBytes ? spare.planes[index] : new Uint8Array(sizeBytes);
    copy.set(plane.subarray(0, sizeBytes));
    return copy;
  });
  return { ...picture, planes, strides: [...picture.strides] };
}
