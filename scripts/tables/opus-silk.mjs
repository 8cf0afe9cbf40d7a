// Writes assembly/codecs/opus/silk/tables.generated.ts. Usage: node scripts/tables/opus-silk.mjs FOLDER
import { declare, readTables, writeTables } from './table-file.mjs';

const tables = readTables('opus');
const silk = (name) => tables[`silk_${name}`];
/** The table for each of `variants`, which take the place of the star in `name`. */
const each = (name, variants) => variants.map((variant) => silk(name.replace('*', variant)));
const byCodebook = (name) => each(name, ['nbmb', 'wb']).map((table) => table.flat());
const contours = (name) => each(name, ['nb_10ms', 'nb_20ms', 'mbwb_10ms', 'mbwb_20ms']).map((table) => table.flat());
const icdf = (name, values, comment) => declare(`${name}_ICDF`, 'u8', values, comment);

const predictionWeights = ['nbmb', 'wb'].map((codebook) => {
  const lists = silk(`nlsf_prediction_weights_${codebook}_q8`);
  return silk(`nlsf_prediction_select_${codebook}`).flatMap((row) => [...row.map((list, k) => lists[list][k]), 0]);
});
const splits = each('shell_split_*_icdf', [2, 4, 8, 16]).flat(2);
const delays = silk('resampler_input_delay').map((row) => row.at(-1));

writeTables('opus/silk', 'RFC 6716', [
  icdf('LBRR_FLAGS', each('lbrr_flags_*ms_icdf', [40, 60]), 'For two frames and for three: the flags, less 1.'),
  icdf('STEREO_GROUPS', silk('stereo_stage1_icdf'), 'The group of each weight, as two digits in base 5.'),
  icdf('STEREO_INTERVAL', silk('stereo_stage2_icdf'), 'The interval in a group.'),
  icdf('STEREO_STEP', silk('stereo_stage3_icdf'), 'The step in an interval.'),
  declare('STEREO_EDGES_Q13', 'i16', silk('stereo_weights_q13'), 'The edges of the intervals.'),
  icdf('MID_ONLY', silk('mid_only_icdf'), 'Whether the side frame is left out.'),
  icdf('FRAME_TYPE', each('frame_type_*_icdf', ['inactive', 'active']), 'Without voice activity, and with it.'),
  icdf('GAIN_HIGH', silk('gain_msb_icdf'), 'By signal type: the top three bits of a gain.'),
  icdf('GAIN_LOW', silk('gain_lsb_icdf'), 'The low three bits of a gain.'),
  icdf('GAIN_DELTA', silk('gain_delta_icdf'), 'A change of gain.'),
  icdf('LSF_VECTOR', byCodebook('nlsf_stage1_*_icdf'), 'By codebook: 32 entries for other frames, 32 for voiced.'),
  icdf('LSF_RESIDUAL', byCodebook('nlsf_stage2_*_icdf'), 'By codebook: eight distributions of nine entries.'),
  icdf('LSF_EXTENSION', silk('nlsf_extension_icdf'), 'What a residual has beyond 4.'),
  icdf('LSF_INTERPOLATION', silk('nlsf_interpolation_icdf'), 'In quarters.'),
  declare('LSF_DISTRIBUTIONS', 'u8', byCodebook('nlsf_stage2_select_*'), 'By codebook, then vector and coefficient.'),
  declare('LSF_PREDICTIONS_Q8', 'u8', predictionWeights, 'By codebook, then vector and coefficient.'),
  declare('LSF_VECTORS_Q8', 'u8', byCodebook('nlsf_codebook_*_q8'), 'By codebook, then vector and coefficient.'),
  declare('LSF_STEPS_Q16', 'i32', silk('nlsf_step_q16'), 'By codebook.'),
  declare('LSF_MIN_GAPS_Q15', 'i16', byCodebook('nlsf_min_spacing_*_q15'), 'By codebook: below each, and at the top.'),
  declare('LSF_ORDERINGS', 'u8', byCodebook('nlsf_ordering_*'), 'By codebook: the turn of each root.'),
  declare('COSINES_Q12', 'i16', silk('cosine_q12'), 'Half a period in 128 steps.'),
  icdf('LAG_HIGH', silk('pitch_high_icdf'), 'A pitch lag in half milliseconds, from 2 ms.'),
  icdf('LAG_LOW', silk('pitch_low_icdf'), 'By bandwidth: the rest of a pitch lag.'),
  icdf('LAG_DELTA', silk('pitch_delta_icdf'), 'A change of lag plus 9, or 0 if the lag follows in full.'),
  icdf('CONTOUR', contours('pitch_contour_*_icdf'), 'For narrowband of 10 and 20 ms, then for the others.'),
  declare('CONTOURS', 'i8', contours('pitch_contour_*'), 'Rows as in `CONTOUR_ICDF`, then by contour and subframe.'),
  icdf('PERIODICITY', silk('ltp_periodicity_icdf'), 'Which set of pitch filters a frame uses.'),
  icdf('PITCH_FILTER', silk('ltp_filter_icdf'), 'By periodicity.'),
  declare(
    'PITCH_TAPS_Q7',
    'i8',
    silk('ltp_filter_taps_q7').map((filters) => filters.flat()),
    'By periodicity, then filter and tap.',
  ),
  icdf('PITCH_SCALE', silk('ltp_scaling_icdf'), 'An index of `PITCH_SCALES_Q14`.'),
  declare('PITCH_SCALES_Q14', 'i16', silk('ltp_scaling_q14'), 'How far the pitch filter relies on earlier frames.'),
  icdf('SEED', silk('seed_icdf'), 'The seed of the noise.'),
  icdf('RATE_LEVEL', silk('rate_level_icdf'), 'For other frames, and for voiced.'),
  icdf('PULSE_COUNT', silk('pulse_count_icdf'), 'By rate level.'),
  icdf('SPLIT', splits, 'For 2, 4, 8 and 16 samples, then for 1 to 16 pulses: those in the first half.'),
  icdf('LOW_BIT', silk('excitation_lsb_icdf'), 'A further bit of a magnitude.'),
  icdf('SIGN', silk('excitation_sign_icdf').flat(3), 'By frame type, then for 0 to 6 pulses: two entries each.'),
  declare('EXCITATION_OFFSETS_Q8', 'u8', silk('quantisation_offsets_q23').flat(), 'By frame type.'),
  declare('RESAMPLER_DELAYS', 'u8', delays, 'By bandwidth, in input samples.'),
  declare('ALL_PASS_Q16', 'u16', silk('resampler_up2_allpass_q16').flat(), 'Three for even samples, three for odd.'),
  declare('INTERPOLATOR_Q15', 'i16', silk('resampler_fractional_fir_q15').flat(), 'Twelve phases of eight taps.'),
]);
