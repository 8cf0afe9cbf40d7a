import { Picture } from '../stream/picture';

/** Where the samples of the current macroblock go. */
export class Canvas {
  luma: usize = 0;
  cb: usize = 0;
  cr: usize = 0;
  lumaStride: usize = 0;
  chromaStride: usize = 0;

  /** `x` and `y` are in macroblocks. */
  @inline moveTo(picture: Picture, x: i32, y: i32): void {
    const chromaOffset = 8 * (y * picture.chromaStride + x);
    this.luma = picture.luma + 16 * (y * picture.lumaStride + x);
    this.cb = picture.cb + chromaOffset;
    this.cr = picture.cr + chromaOffset;
    this.lumaStride = picture.lumaStride;
    this.chromaStride = picture.chromaStride;
  }

  /** The top left sample of a 4×4 block, by its raster index. */
  @inline lumaAt(block: i32): usize {
    return this.luma + this.lumaStride * (block & 12) + ((block & 3) << 2);
  }

  /** Clause 8.3.5. Precondition: `samples` spans those of a macroblock. */
  copyPcm(samples: usize): void {
    for (let y: usize = 0; y < 16; y++) v128.store(this.luma + y * this.lumaStride, v128.load(samples + 16 * y));
    for (let y: usize = 0; y < 8; y++) {
      store<u64>(this.cb + y * this.chromaStride, load<u64>(samples + 8 * y, 256));
      store<u64>(this.cr + y * this.chromaStride, load<u64>(samples + 8 * y, 320));
    }
  }
}
