// Writes assembly/codecs/mpeg-audio/tables.generated.ts. Usage: node scripts/tables/mpeg-audio.mjs FOLDER
import { declare, packCodes, readTables, writeTables } from './table-file.mjs';

const tables = readTables('mpeg-audio');

const selections = tables.layer3_table_select;
const pairTables = [...new Set(selections.map(({ table }) => table).filter(Boolean))];
const pairCodes = pairTables.map((n) =>
  packCodes(tables[`layer3_huffman_${n}`].toSorted((a, b) => a.x - b.x || a.y - b.y)),
);
const quadIndex = ({ v, w, x, y }) => 8 * v + 4 * w + 2 * x + y;
const quadCodes = ['a', 'b'].map((n) =>
  packCodes(tables[`layer3_count1_${n}`].toSorted((a, b) => quadIndex(a) - quadIndex(b))),
);
const pairCodeIndices = selections.map(({ table }) => pairTables.indexOf(table));
const linbits = selections.map(({ linbits }) => linbits);

const allocations = ['a', 'b', 'c', 'd', 'lsf'].map((n) =>
  tables[`layer2_allocation_${n}`].map(({ steps }) => `${steps}`),
);
const stepLists = [...new Set(allocations.flat())];
const stepCounts = stepLists.map((list) => list.split(','));
const allocationRows = allocations.map((subbands) => subbands.map((list) => stepLists.indexOf(list)));

const window = tables.synthesis_window.map((value) => Math.round(value * 65536));

writeTables('mpeg-audio', 'ISO/IEC 11172-3 and 13818-3', [
  declare('SAMPLE_RATES', 'i32', tables.sampling_frequencies.flat(), 'By rate index: MPEG-1, 2 and 2.5, three each.'),
  declare('KILOBITS', 'u16', tables.bitrates_kbps.flat(), 'For layers I to III of MPEG-1, then of the others.'),
  declare('SYNTHESIS_WINDOW', 'i32', window, 'D[i], times 65536.'),
  declare('STEP_COUNTS', 'u16', stepCounts, 'Layer II: the steps of the quantiser that each allocation selects.'),
  declare('ALLOCATION_ROWS', 'u8', allocationRows, 'Tables B.2a to d, then that of MPEG-2: rows of STEP_COUNTS.'),
  declare('LONG_BAND_EDGES', 'u16', tables.layer3_band_offsets_long, 'By rate index: first lines, and 576.'),
  declare('SHORT_BAND_EDGES', 'u16', tables.layer3_band_offsets_short, 'By rate index: first lines, and 192.'),
  declare('PRE_EMPHASIS', 'u8', tables.layer3_pretab, 'pretab, by long band.'),
  declare('SCALE_FACTOR_BITS', 'u8', tables.layer3_slen.flat(), 'slen1 and slen2 for each scalefac_compress.'),
  declare('PARTITION_SIZES', 'u8', tables.layer3_nr_of_sfb.flat(2), 'nr_of_sfb, as [6 cases][3 band layouts][4].'),
  declare('ALIAS_COEFFICIENTS', 'f64', tables.layer3_alias_coefficients, 'c[i] of table B.9.'),
  declare('PAIR_CODE_INDICES', 'i8', pairCodeIndices, 'By table_select: a row of PAIR_CODES, or -1 for zeros.'),
  declare('LINBITS', 'u8', linbits, 'By table_select.'),
  declare('PAIR_CODES', 'u32', pairCodes, 'By x, then y. Each code is codeword << 5 | length.'),
  declare('QUAD_CODES', 'u32', quadCodes, 'By the bits vwxy. Each code is codeword << 5 | length.'),
]);
