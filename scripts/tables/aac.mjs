// Writes assembly/codecs/aac/tables.generated.ts. Usage: node scripts/tables/aac.mjs FOLDER
import { declare, packCodes, readTables, writeTables } from './table-file.mjs';

const tables = readTables('aac');
const spectralCodes = Array.from({ length: 11 }, (_, i) => packCodes(tables[`spectral_codebook_${i + 1}`]));

writeTables('aac', 'ISO/IEC 14496-3', [
  declare('SAMPLE_RATES', 'i32', tables.sampling_frequencies, 'By rate index.'),
  declare('LOWEST_RATES', 'i32', tables.sampling_frequency_lower_bounds, 'The lowest rate that each index serves.'),
  declare(
    'LONG_BAND_EDGES',
    'u16',
    tables.swb_offset_long_1024,
    'By rate index: the first line of each band, and 1024.',
  ),
  declare(
    'SHORT_BAND_EDGES',
    'u16',
    tables.swb_offset_short_128,
    'By rate index: the first line of each band, and 128.',
  ),
  declare('LONG_TNS_BANDS', 'u8', tables.tns_max_bands_long, 'By rate index: the bands that TNS may filter.'),
  declare('SHORT_TNS_BANDS', 'u8', tables.tns_max_bands_short, 'By rate index: the bands that TNS may filter.'),
  declare('SCALE_FACTOR_CODES', 'u32', packCodes(tables.scalefactor_codebook), 'Each is codeword << 5 | length.'),
  declare('SPECTRAL_CODES', 'u32', spectralCodes, 'Codebooks 1 to 11. Each code is codeword << 5 | length.'),
]);
