// Writes assembly/codecs/h264/deblocking/tables.generated.ts. Usage: node scripts/tables/h264-deblocking.mjs FOLDER
import { declare, readTables, writeTables } from './table-file.mjs';

const tables = readTables('h264');
const clippingLimits = tables.deblock_tc0.flatMap((limits) => [-1, ...limits]);

writeTables('h264/deblocking', 'ITU-T H.264', [
  declare('ALPHAS', 'u8', tables.deblock_alpha, 'Table 8-16: the largest step across an edge, plus 1, by indexA.'),
  declare('BETAS', 'u8', tables.deblock_beta, 'Table 8-16: the largest step beside an edge, plus 1, by indexB.'),
  declare('CLIPPING_LIMITS', 'i8', clippingLimits, 'Table 8-17: tC0 at 4 * indexA + bS, and -1 for a bS of 0.'),
]);
