import { colorConversionOf, quarterTurnsOf } from '../../model/picture-display.js';
import type { Picture } from '../../model/picture.js';
import type { Painter } from './painter.js';

/** Four corners without a buffer. `place` runs from the stored picture's top left corner to (1, 1). */
const VERTEX_SHADER = `#version 300 es
uniform int quarterTurns;
out vec2 place;
void main() {
  place = vec2(gl_VertexID & 1, gl_VertexID >> 1);
  vec2 corner = (2.0 * place - 1.0) * vec2(1, -1);
  for (int turn = 0; turn < quarterTurns; turn++) corner = vec2(corner.y, -corner.x);
  gl_Position = vec4(corner, 0, 1);
}`;

/** At an odd size the last chroma value reaches past the picture, which `chromaScale` allows for. */
const FRAGMENT_SHADER = `#version 300 es
precision highp float;
uniform sampler2D planes[3];
uniform vec2 chromaScale;
uniform vec3 zero;
uniform mat3 toRgb;
in vec2 place;
out vec4 color;
void main() {
  vec2 chromaPlace = place * chromaScale;
  vec3 stored = vec3(texture(planes[0], place).r, texture(planes[1], chromaPlace).r, texture(planes[2], chromaPlace).r);
  color = vec4(toRgb * (stored - zero / 255.0), 1);
}`;

const PLANE_UNITS = [0, 1, 2];
const UNIFORMS = ['quarterTurns', 'planes', 'chromaScale', 'zero', 'toRgb'] as const;

/** Uploads each plane as a texture, and converts colours in a shader. While the context is lost, calls do nothing. */
export class WebGlPainter implements Painter {
  readonly #gl: WebGL2RenderingContext;
  readonly #program: WebGLProgram;
  readonly #textures: WebGLTexture[];
  readonly #uniforms: Record<string, WebGLUniformLocation | null>;
  #size = { width: 0, height: 0 };

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
    this.#program = linkProgram(gl);
    this.#textures = PLANE_UNITS.map((unit) => createTexture(gl, unit));
    this.#uniforms = Object.fromEntries(UNIFORMS.map((name) => [name, gl.getUniformLocation(this.#program, name)]));
    gl.useProgram(this.#program);
    gl.uniform1iv(this.#uniforms.planes, PLANE_UNITS);
    gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);
  }

  paint(picture: Picture): void {
    const gl = this.#gl;
    const { width, height } = picture;
    const { quarterTurns, chromaScale, zero, toRgb } = this.#uniforms;
    const { black, lumaGain, redPerCr, greenPerCb, greenPerCr, bluePerCb } = colorConversionOf(picture);
    this.#upload(picture);
    gl.uniform1i(quarterTurns, quarterTurnsOf(picture));
    gl.uniform2f(chromaScale, width / (width + (width & 1)), height / (height + (height & 1)));
    gl.uniform3f(zero, black, 128, 128);
    // A column each for Y, Cb and Cr.
    gl.uniformMatrix3fv(toRgb, false, [
      lumaGain,
      lumaGain,
      lumaGain,
      0,
      greenPerCb,
      bluePerCb,
      redPerCr,
      greenPerCr,
      0,
    ]);
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
  }

  clear(): void {
    this.#gl.clear(this.#gl.COLOR_BUFFER_BIT);
  }

  release(): void {
    for (const texture of this.#textures) this.#gl.deleteTexture(texture);
    this.#gl.deleteProgram(this.#program);
  }

  #upload({ width, height, planes, strides }: Picture): void {
    const gl = this.#gl;
    const isNewSize = width !== this.#size.width || height !== this.#size.height;
    if (isNewSize) this.#size = { width, height };
    for (const unit of PLANE_UNITS) {
      const [columns, rows] = unit ? [(width + 1) >> 1, (height + 1) >> 1] : [width, height];
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.pixelStorei(gl.UNPACK_ROW_LENGTH, strides[unit]);
      if (isNewSize) gl.texImage2D(gl.TEXTURE_2D, 0, gl.R8, columns, rows, 0, gl.RED, gl.UNSIGNED_BYTE, planes[unit]);
      else gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, columns, rows, gl.RED, gl.UNSIGNED_BYTE, planes[unit]);
    }
  }
}

function linkProgram(gl: WebGL2RenderingContext): WebGLProgram {
  const program = gl.createProgram();
  for (const [type, source] of [
    [gl.VERTEX_SHADER, VERTEX_SHADER],
    [gl.FRAGMENT_SHADER, FRAGMENT_SHADER],
  ] as const) {
    const shader = gl.createShader(type);
    if (!shader) continue; // The context is lost.
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
    gl.deleteShader(shader);
  }
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS) && !gl.isContextLost()) {
    throw new Error(`WebGL refused the video shaders: ${gl.getProgramInfoLog(program)}`);
  }
  return program;
}

function createTexture(gl: WebGL2RenderingContext, unit: number): WebGLTexture {
  const texture = gl.createTexture();
  gl.activeTexture(gl.TEXTURE0 + unit);
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
  return texture;
}
