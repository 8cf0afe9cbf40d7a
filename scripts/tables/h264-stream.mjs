// Writes assembly/codecs/h264/stream/tables.generated.ts. Usage: node scripts/tables/h264-stream.mjs FOLDER
import { declare, readTables, writeTables } from './table-file.mjs';

const tables = readTables('h264');
const scanOf = (size) => tables[`scan_${size}x${size}_frame`].map(([x, y]) => y * size + x);

function defaultList(size, kind) {
  const scan = scanOf(size);
  return scan.map((_, place) => tables[`default_scaling_${size}x${size}_${kind}`][scan.indexOf(place)]);
}

const smallLists = ['intra', 'intra', 'intra', 'inter', 'inter', 'inter'].flatMap((kind) => defaultList(4, kind));
const defaultLists = [...smallLists, ...defaultList(8, 'intra'), ...defaultList(8, 'inter')];
const byLevel = (name) => tables.level_limits.map((limits) => limits[name]);

writeTables('h264/stream', 'ITU-T H.264', [
  declare('ZIGZAG_4X4', 'u8', scanOf(4), 'The raster position of each weight of a scaling list.'),
  declare('ZIGZAG_8X8', 'u8', scanOf(8), 'The same for the larger lists.'),
  declare('DEFAULT_SCALING_LISTS', 'u8', defaultLists, 'Tables 7-3 and 7-4, for all eight lists, in raster order.'),
  declare('LEVELS', 'i32', byLevel('level_idc'), 'level_idc, table A-1.'),
  declare('LEVEL_BUFFER_MACROBLOCKS', 'i32', byLevel('MaxDpbMbs'), 'MaxDpbMbs of each of those.'),
  declare('PIXEL_ASPECTS', 'i32', tables.sample_aspect_ratios.flat(), 'Width and height by aspect_ratio_idc.'),
]);
