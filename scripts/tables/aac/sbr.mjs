// Writes assembly/codecs/aac/sbr/tables.generated.ts. Usage: node scripts/tables/aac/sbr.mjs FOLDER
import { declare, packCodes, readTables, writeTables } from '../table-file.mjs';

const tables = readTables('aac');
const codes = (...names) => names.map((name) => packCodes(tables[`sbr_${name}dB`]));
const envelopeKinds = ['env_1_5', 'env_3_0', 'env_bal_1_5', 'env_bal_3_0'];
const noise = [...tables.sbr_noise_table, ...tables.sbr_noise_table.slice(0, 64)];
const noisePart = (part) => noise.map((value) => Number(value[part].toPrecision(9)));

writeTables('aac/sbr', 'ISO/IEC 14496-3', [
  declare(
    'TIME_CODES',
    'u32',
    codes(...[...envelopeKinds, 'noise_3_0', 'noise_bal_3_0'].map((kind) => `t_huffman_${kind}`)),
    'Level and balance in steps of 1.5 and 3 dB, then noise level and balance. Each is codeword << 5 | length.',
  ),
  declare(
    'FREQUENCY_CODES',
    'u32',
    codes(...envelopeKinds.map((kind) => `f_huffman_${kind}`)),
    'Level and balance in steps of 1.5 and 3 dB. Each is codeword << 5 | length.',
  ),
  declare('QMF_WINDOW', 'f32', tables.sbr_qmf_window, 'The prototype filter.'),
  declare('NOISE_REAL', 'f32', noisePart(0), '512 values, then the first 64 again so that a slot need not wrap.'),
  declare('NOISE_IMAGINARY', 'f32', noisePart(1), 'Laid out like `NOISE_REAL`.'),
  declare('START_OFFSETS', 'i8', tables.sbr_start_frequency_offsets, 'By class of rate, and bs_start_freq.'),
  declare('LIMITER_GAINS', 'f32', tables.sbr_limiter_gains, 'By bs_limiter_gains.'),
  declare('LIMITER_BANDS_PER_OCTAVE', 'f64', tables.sbr_limiter_bands_per_octave, 'By bs_limiter_bands - 1.'),
  declare('SMOOTHING_TAPS', 'f32', tables.sbr_gain_smoothing_filter, 'By the age of the slot.'),
  declare('CHIRP_TARGETS', 'f32', tables.sbr_chirp_new_bw, 'By the last and the present bs_invf_mode.'),
]);
