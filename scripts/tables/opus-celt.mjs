// Writes assembly/codecs/opus/celt/tables.generated.ts. Usage: node scripts/tables/opus-celt.mjs FOLDER
import { declare, readTables, writeTables } from './table-file.mjs';

const tables = readTables('opus');
const celt = (name) => tables[`celt_${name}`].flat(Infinity);
const pulseCache = celt('pulse_cache');

writeTables('opus/celt', 'RFC 6716', [
  declare('BAND_EDGES', 'u8', celt('band_edges'), 'The first line of each band in a frame of 2.5 ms, and the end.'),
  declare('END_BANDS', 'u8', celt('end_band'), 'By bandwidth: the number of bands.'),
  declare('LOG_WIDTHS', 'u8', celt('log_n'), 'By band: log2 of its width in a frame of 2.5 ms, in eighths.'),
  declare('QUALITY_ROWS', 'u8', celt('static_allocation'), 'By quality and band: 1/32 bits for each line.'),
  declare('CAPS', 'u8', celt('allocation_caps'), 'By size shift, stereo and band: the most 1/32 bits a line, less 64.'),
  declare('INTENSITY_COSTS', 'u8', celt('log2_fraction'), 'By band count: the eighths that the intensity band takes.'),
  declare(
    'PULSE_LENGTHS',
    'u8',
    pulseCache.map(({ n }) => n),
    'The vector length of each row of `PULSE_COSTS`.',
  ),
  declare(
    'PULSE_COSTS',
    'u16',
    pulseCache.map(({ cost }) => cost),
    'By pulse level: its cost in eighths of a bit.',
  ),
  declare(
    'ENERGY_MODELS',
    'u8',
    celt('energy_probability_model'),
    'By size shift, intra and band: P(0) and decay, Q8.',
  ),
  declare('ENERGY_MEANS', 'f32', celt('energy_means'), 'By band: log2 of its mean amplitude.'),
  declare('ENERGY_ALPHAS', 'u16', celt('energy_alpha_q15'), 'By size shift: prediction from the last frame, Q15.'),
  declare('ENERGY_BETAS', 'u16', celt('energy_beta_q15'), 'By size shift: the leak of prediction across bands, Q15.'),
  declare('SMALL_ENERGY_ICDF', 'u8', celt('small_energy_icdf'), 'Steps of 0, -1 and 1, out of 4.'),
  declare('TAPSET_ICDF', 'u8', celt('tapset_icdf'), 'Out of 4.'),
  declare('SPREAD_ICDF', 'u8', celt('spread_icdf'), 'Out of 32.'),
  declare('TRIM_ICDF', 'u8', celt('allocation_trim_icdf'), 'Out of 128.'),
  declare('RESOLUTION_CHANGES', 'i8', celt('tf_change'), "By size shift, transient, tf_select and the band's flag."),
  declare('SPREAD_FACTORS', 'u8', celt('spread_factor'), 'By spread, from 1.'),
  declare('HADAMARD_ORDERS', 'u8', celt('hadamard_order'), 'For 2, 4, 8 and 16 blocks in turn: the place of each.'),
  declare('MERGED_MASKS', 'u8', celt('mask_interleave'), 'By mask of four blocks: the mask of their two pairs.'),
  declare('DOUBLED_MASKS', 'u8', celt('mask_deinterleave'), 'By mask of four pairs: the mask of their eight blocks.'),
  declare('EXP2_EIGHTHS', 'u16', celt('exp2_eighths_q14'), '2^(i / 8) in Q14.'),
  declare('COSINE_TERMS', 'i16', celt('cosine_polynomial'), 'Of the exact cosine, from the lowest power.'),
  declare('LOG2_TERMS', 'i16', celt('log2_tangent_polynomial'), 'Of the exact logarithm, from the highest power.'),
  declare(
    'POST_FILTER_TAPS',
    'f32',
    celt('postfilter_taps'),
    'By tapset: the gains 0, 1 and 2 frames from the period.',
  ),
]);
