// Exposes the H.264 pixel kernels and the deblocking filter to the tests beside it.
import { deblockPicture } from '../../../assembly/codecs/h264/deblocking/deblock-picture';
import { INTER, INTRA_NXN, MacroblockTable, Motion } from '../../../assembly/codecs/h264/macroblocks/macroblock-table';
import { Picture } from '../../../assembly/codecs/h264/stream/picture';

export { fillBorder } from '../../../assembly/codecs/h264/pixels/borders';
export { predictChroma } from '../../../assembly/codecs/h264/pixels/chroma-interpolation';
export { predictIntra4x4, predictIntra8x8 } from '../../../assembly/codecs/h264/pixels/intra-blocks';
export { predictIntra16x16, predictIntraChroma } from '../../../assembly/codecs/h264/pixels/intra-macroblocks';
export { predictLuma } from '../../../assembly/codecs/h264/pixels/luma-interpolation';
export * from '../../../assembly/codecs/h264/pixels/transforms';
export * from '../../../assembly/codecs/h264/pixels/weighting';

const picture = new Picture(3, 3);
const table = new MacroblockTable();
table.startPicture(3, 3);

export const scratch = memory.data(1024, 16);

export function planeAt(index: i32): usize {
  return index == 0 ? picture.luma : index == 1 ? picture.cb : picture.cr;
}

export function strideOf(index: i32): i32 {
  return index == 0 ? picture.lumaStride : picture.chromaStride;
}

export function setSlice(address: i32, sliceNumber: i32, filterMode: u8, offsetA: i8, offsetB: i8): void {
  const macroblock = table.at(address);
  macroblock.sliceNumber = sliceNumber;
  macroblock.filterMode = filterMode;
  macroblock.filterOffsetA = offsetA;
  macroblock.filterOffsetB = offsetB;
}

export function setCoding(address: i32, isIntra: bool, isUniform: bool, has8x8: bool, codedBlocks: u16): void {
  const macroblock = table.at(address);
  macroblock.kind = isIntra ? INTRA_NXN : INTER;
  macroblock.hasTransform8x8 = has8x8;
  macroblock.codedBlocks = codedBlocks;
  Motion.at(picture.motion, address).isUniform = isUniform;
}

export function setQps(address: i32, qp: u8, qpCb: u8, qpCr: u8): void {
  const macroblock = table.at(address);
  macroblock.qp = qp;
  macroblock.qpCb = qpCb;
  macroblock.qpCr = qpCr;
}

export function setMotion(address: i32, block: i32, list: i32, pictureId: i32, x: i16, y: i16): void {
  const motion = Motion.at(picture.motion, address);
  store<i32>(motion.pictureIds(list) + (block & 8) + 2 * (block & 2), pictureId);
  store<i16>(motion.vectors(list) + 4 * block, x);
  store<i16>(motion.vectors(list) + 4 * block, y, 2);
}

export function deblock(): void {
  deblockPicture(picture, table);
}
