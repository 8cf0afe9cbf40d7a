// What stands in for macroblocks and frames that are lost: the same place in the last picture.
import { MacroblockTable, Motion } from '../macroblocks/macroblock-table';
import { GREY, Picture } from './picture';

/** Fills in each macroblock that no slice has decoded. Precondition: `source` has the size of `picture`. */
export function concealMacroblocks(picture: Picture, table: MacroblockTable, source: Picture | null): void {
  for (let y = 0, address = 0; y < picture.heightInMbs; y++) {
    for (let x = 0; x < picture.widthInMbs; x++, address++) {
      if (table.at(address).sliceNumber) continue;
      Motion.at(picture.motion, address).clear();
      const luma = 16 * (y * picture.lumaStride + x);
      const chroma = 8 * (y * picture.chromaStride + x);
      copySquare(picture.luma + luma, source ? source.luma + luma : 0, picture.lumaStride, 16);
      copySquare(picture.cb + chroma, source ? source.cb + chroma : 0, picture.chromaStride, 8);
      copySquare(picture.cr + chroma, source ? source.cr + chroma : 0, picture.chromaStride, 8);
    }
  }
}

/** Precondition: `source` has the size of `picture`. */
export function concealFrame(picture: Picture, source: Picture | null): void {
  picture.fillFrom(source);
  picture.poc = source ? source.poc : 0;
  for (let address = 0; address < picture.widthInMbs * picture.heightInMbs; address++) {
    Motion.at(picture.motion, address).clear();
  }
}

/** Without a source, it turns grey. */
function copySquare(target: usize, source: usize, stride: i32, size: i32): void {
  for (let offset = 0; offset < size * stride; offset += stride) {
    if (source) memory.copy(target + offset, source + offset, size);
    else memory.fill(target + offset, GREY, size);
  }
}
