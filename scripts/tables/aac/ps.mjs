// Writes assembly/codecs/aac/ps/tables.generated.ts. Usage: node scripts/tables/aac/ps.mjs FOLDER
import { declare, packCodes, readTables, writeTables } from '../table-file.mjs';

const tables = readTables('aac');
const kinds = ['iid_default', 'iid_fine', 'icc', 'ipd', 'opd'];
const codes = kinds.flatMap((kind) => ['df', 'dt'].map((way) => packCodes(tables[`ps_huffman_${kind}_${way}`])));
const both = (name) => [tables[`ps_${name}_20`], tables[`ps_${name}_34`]];
const prototypes = ['20_band_8', '20_band_2', '34_band_12', '34_band_8', '34_band_4'];

writeTables('aac/ps', 'ISO/IEC 14496-3', [
  declare(
    'PARAMETER_CODES',
    'u32',
    codes,
    'Coarse IID, fine IID, ICC, IPD and OPD, each along frequency and then time. Each is codeword << 5 | length.',
  ),
  declare(
    'PROTOTYPES',
    'f64',
    prototypes.map((name) => tables[`ps_hybrid_prototype_${name}`]),
    'For 20 bands, the splits in 8 and 2. For 34 bands, those in 12, 8 and 4.',
  ),
  declare('IID_DB', 'i8', [...tables.ps_iid_grid_default_db, ...tables.ps_iid_grid_fine_db], 'Coarse, then fine.'),
  declare('COHERENCES', 'f64', tables.ps_icc_grid, 'By ICC index.'),
  declare('BAND_COUNTS', 'u8', tables.ps_iid_icc_band_count, 'By iid_mode or icc_mode.'),
  declare('PHASE_BAND_COUNTS', 'u8', tables.ps_ipd_opd_band_count, 'By iid_mode.'),
  declare('ENVELOPE_COUNTS', 'u8', tables.ps_envelope_count, 'By frame_class and num_env_idx.'),
  declare('CHANNEL_BANDS', 'u8', both('hybrid_to_parameter_band'), 'For 20 and 34 bands: the band of each channel.'),
  declare(
    'CENTRES',
    'f64',
    both('centre_frequency').map((row) => row.map(([numerator, denominator]) => numerator / denominator)),
    'For 20 and 34 bands: the frequency of each split channel, in QMF bands.',
  ),
  declare('SOURCES_OF_20', 'u8', tables.ps_band_map_34_to_20, 'The bands out of 34 whose mean is each of 20.'),
  declare('SOURCES_OF_34', 'u8', tables.ps_band_map_20_to_34, 'The bands out of 20 whose mean is each of 34.'),
  declare('LINK_GAINS', 'f64', tables.ps_allpass_coefficients, 'By all-pass link.'),
  declare('LINK_FRACTIONS', 'f64', tables.ps_allpass_fractional_delays, 'By all-pass link: its fractional delay.'),
]);
