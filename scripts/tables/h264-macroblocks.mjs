// Writes assembly/codecs/h264/macroblocks/tables.generated.ts. Usage: node scripts/tables/h264-macroblocks.mjs FOLDER
import { declare, packCodes, readTables, writeTables } from './table-file.mjs';

/** Higher contexts serve 4:4:4 and field coding. */
const CONTEXT_COUNT = 436;
const CATEGORY_COUNT = 6;
const LIST_MASKS = { Direct: 0, L0: 1, L1: 2, Bi: 3 };

const tables = readTables('h264');
const contextLines = ['i', 'idc0', 'idc1', 'idc2'].map((name) =>
  tables[`cabac_init_${name}`].slice(0, CONTEXT_COUNT).flat(),
);
const categoryContexts = Array.from({ length: CATEGORY_COUNT }, (_, category) => [
  tables.cabac_coded_block_flag_first_ctx[category],
  tables.cabac_significant_first_ctx[0][category],
  tables.cabac_last_significant_first_ctx[0][category],
  tables.cabac_abs_level_first_ctx[category],
]);
const tokenCodes = ['nc_0_1', 'nc_2_3', 'nc_4_7', 'nc_8_up', 'chroma_dc_420'].map((name) => {
  const codes = Array.from({ length: 68 }, () => ({ codeword: 0, length: 0 }));
  for (const code of tables[`cavlc_coeff_token_${name}`]) codes[4 * code.total_coeff + code.trailing_ones] = code;
  return packCodes(codes);
});
const zeroCodes = [...tables.cavlc_total_zeros_4x4, ...tables.cavlc_total_zeros_chroma_dc_420].map(packCodes);

const raster = (scan, width) => scan.map(([x, y]) => width * y + x);

function normClass4x4([x, y]) {
  return x % 2 === y % 2 ? x % 2 : 2;
}

function normClass8x8(position) {
  const kinds = position.map((value) => (value % 2 ? 1 : value % 4)).sort();
  return ['00', '11', '22', '01', '02', '12'].indexOf(kinds.join(''));
}

const norms = (rows, scan, classOf) => rows.flatMap((row) => scan.map((position) => row[classOf(position)]));

/** `size` is the side of what the type divides. */
function packTypes(types, size) {
  return types.map(({ width, height, prediction: [first = 'Direct', second = first] }) => {
    const shape = (height < size ? 1 : 0) | (width < size ? 2 : 0);
    return (shape << 4) | (LIST_MASKS[second] << 2) | LIST_MASKS[first];
  });
}

writeTables('h264/macroblocks', 'ITU-T H.264', [
  declare('CONTEXT_LINES', 'i8', contextLines, 'm and n by ctxIdx: for I slices, then for each cabac_init_idc.'),
  declare('LPS_RANGES', 'u8', tables.cabac_range_tab_lps.flat(), 'Table 9-44, by 4 * pStateIdx + qCodIRangeIdx.'),
  declare('STATES_AFTER_LPS', 'u8', tables.cabac_trans_idx_lps, 'Table 9-45.'),
  declare('STATES_AFTER_MPS', 'u8', tables.cabac_trans_idx_mps, 'Table 9-45.'),
  declare('SIGNIFICANT_8X8', 'u8', tables.cabac_significant_8x8_frame, 'Table 9-43: ctxIdxInc by scan position.'),
  declare('LAST_8X8', 'u8', tables.cabac_last_significant_8x8, 'Table 9-43: ctxIdxInc by scan position.'),
  declare(
    'CATEGORY_CONTEXTS',
    'u16',
    categoryContexts.flat(),
    'By ctxBlockCat, the first ctxIdx of: the coded flag, the significant flag, the last flag, the level.',
  ),
  declare('TOKEN_CODES', 'u32', tokenCodes, 'The columns of table 9-5, by 4 * TotalCoeff + TrailingOnes.'),
  declare('TOTAL_ZEROS_CODES', 'u32', zeroCodes, 'By TotalCoeff - 1: 15 rows for 4×4 blocks, then 3 for chroma DC.'),
  declare('RUN_CODES', 'u32', tables.cavlc_run_before.map(packCodes), 'Table 9-10, by min(zerosLeft, 7) - 1.'),
  declare('PATTERNS', 'u8', tables.coded_block_pattern_chroma.flat(), 'Table 9-4, by 2 * codeNum, plus 1 for inter.'),
  declare('SCAN_4X4', 'u8', raster(tables.scan_4x4_frame, 4), 'The raster position of each scan position.'),
  declare('SCAN_8X8', 'u8', raster(tables.scan_8x8_frame, 8), 'The raster position of each scan position.'),
  declare(
    'NORMS_4X4',
    'u8',
    norms(tables.norm_adjust_4x4, tables.scan_4x4_frame, normClass4x4),
    'normAdjust4x4, by 16 * (qP % 6) + scan position.',
  ),
  declare(
    'NORMS_8X8',
    'u8',
    norms(tables.norm_adjust_8x8, tables.scan_8x8_frame, normClass8x8),
    'normAdjust8x8, by 64 * (qP % 6) + scan position.',
  ),
  declare('CHROMA_QPS', 'u8', tables.chroma_qp, 'Table 8-15, by qPI.'),
  declare(
    'INTER_TYPES',
    'u8',
    packTypes([...tables.mb_types_p, ...tables.mb_types_b], 16),
    'By mb_type, 5 for P and then those for B: shape << 4 | lists of the second partition << 2 | those of the first.',
  ),
  declare(
    'SUB_TYPES',
    'u8',
    packTypes([...tables.sub_mb_types_p, ...tables.sub_mb_types_b], 8),
    'By sub_mb_type, 4 for P and then those for B, packed as `INTER_TYPES` are.',
  ),
]);
