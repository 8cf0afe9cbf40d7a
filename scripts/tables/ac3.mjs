// Writes assembly/codecs/ac3/tables.generated.ts. Usage: node scripts/tables/ac3.mjs FOLDER
import { declare, readTables, writeTables } from './table-file.mjs';

const tables = readTables('ac3');
const bandEdges = [...tables.bndtab, tables.bndtab.at(-1) + tables.bndsz.at(-1)];

writeTables('ac3', 'ATSC A/52', [
  declare('SAMPLE_RATES', 'i32', tables.sample_rates, 'By fscod.'),
  declare('FRAME_WORDS', 'u16', tables.frame_size_words.flat(), 'By 3 * frmsizecod + fscod.'),
  declare('FULL_CHANNEL_COUNTS', 'u8', tables.channels_by_acmod, 'By acmod.'),
  declare('BAND_EDGES', 'u8', bandEdges, 'The first line of each band of the bit allocation, and 253.'),
  declare('LINE_BANDS', 'u8', tables.masktab, 'The band of each line.'),
  declare('LOG_ADDENDS', 'u8', tables.latab, 'What the weaker of two powers adds, by half their difference.'),
  declare('HEARING_THRESHOLDS', 'i16', tables.hth.flat(), 'By 50 * fscod + band.'),
  declare('QUANTIZERS', 'u8', tables.baptab, 'The bap for each signal-to-mask ratio.'),
  declare('SLOW_DECAYS', 'i16', tables.slowdec, 'By sdcycod.'),
  declare('FAST_DECAYS', 'i16', tables.fastdec, 'By fdcycod.'),
  declare('SLOW_GAINS', 'i16', tables.slowgain, 'By sgaincod.'),
  declare('FAST_GAINS', 'i16', tables.fastgain, 'By fgaincod.'),
  declare('KNEES', 'i16', tables.dbpbtab, 'By dbpbcod.'),
  declare('FLOORS', 'i16', tables.floortab, 'By floorcod.'),
  declare('SYMMETRIC_LEVELS', 'u8', tables.symmetric_quantiser_levels, 'By bap.'),
  declare('ASYMMETRIC_BITS', 'u8', tables.asymmetric_quantiser_bits, 'By bap - 6.'),
  declare('REMATRIX_EDGES', 'u8', tables.rematrix_band_edges, 'The first line of each rematrixing band, and 253.'),
]);
