// The bit allocation, clause 7.2.2. It must match the encoder's exactly. Levels count 128 to each 6 dB.
import { AllocationParameters } from './allocation-parameters';
import { Channel } from './channel';
import { FrameHeader } from './frame-header';
import { BAND_COUNT, BLOCK_LINES, LFE_LINES } from './syntax';
import { BAND_EDGES, HEARING_THRESHOLDS, LINE_BANDS, LOG_ADDENDS, QUANTIZERS } from './tables.generated';

/** The level of a line whose exponent is 0. */
const FULL_SCALE = 3072;
/** The bands that may get extra bits for the filterbank's poor selectivity at low frequencies. */
const COMPENSATED_BANDS = 22;
/** Masking spreads upward from the first of these at which the spectrum stops falling. */
const FIRST_ONSET_BAND = 2;
const LAST_ONSET_BAND = 6;
/** The exponent field of the float 2^-31. */
const MANTISSA_UNIT_EXPONENT: i8 = 127 - 31;

/** By band. */
const powers = new StaticArray<i32>(BAND_COUNT + 1);
const excitations = new StaticArray<i32>(BAND_COUNT);
/** By line: the index into `QUANTIZERS` that an exponent of 0 would have. */
const headrooms = memory.data(BLOCK_LINES + 32, 16);

/** Sets the `baps` and `steps` of a channel that has exponents. */
export function allocateBits(channel: Channel, parameters: AllocationParameters, header: FrameHeader): void {
  const startBand: i32 = LINE_BANDS[channel.startLine];
  const endBand = i32(LINE_BANDS[channel.endLine - 1]) + 1;
  if (parameters.hasBits) {
    integratePowers(channel, startBand, endBand);
    excite(channel, parameters, startBand, endBand);
    findHeadrooms(channel, parameters, header, startBand, endBand);
  } else {
    memory.fill(headrooms, 0, BLOCK_LINES);
  }
  pickQuantizers(channel);
  channel.isStale = false;
}

/** Clauses 7.2.2.2 and 7.2.2.3. */
function integratePowers(channel: Channel, startBand: i32, endBand: i32): void {
  const exponents = channel.exponents;
  let line = channel.startLine;
  for (let band = startBand; band < endBand; band++) {
    const endLine = min<i32>(unchecked(BAND_EDGES[band + 1]), channel.endLine);
    let power = levelOf(unchecked(exponents[line++]));
    for (; line < endLine; line++) {
      const level = levelOf(unchecked(exponents[line]));
      power = max(power, level) + unchecked(LOG_ADDENDS[min(abs(power - level) >> 1, 255)]);
    }
    unchecked((powers[band] = power));
  }
}

function levelOf(exponent: i32): i32 {
  return FULL_SCALE - (exponent << 7);
}

/** Clause 7.2.2.4: two leaky integrators spread each band's power to those above it. */
function excite(channel: Channel, parameters: AllocationParameters, startBand: i32, endBand: i32): void {
  const lfeLastBand = channel.endLine == LFE_LINES ? endBand - 1 : -1;
  let fast = channel.fastLeak;
  let slow = channel.slowLeak;
  let compensation = 0;
  let isSpreading = startBand > 0;
  for (let band = startBand; band < endBand; band++) {
    const power = unchecked(powers[band]);
    const nextPower = unchecked(powers[band + 1]);
    if (band >= COMPENSATED_BANDS) compensation = 0;
    else if (band != lfeLastBand) compensation = nextCompensation(compensation, band, nextPower - power);
    if (isSpreading) {
      fast = max(fast - parameters.fastDecay, power - channel.fastGain);
      slow = max(slow - parameters.slowDecay, power - parameters.slowGain);
      unchecked((excitations[band] = max(fast - compensation, slow)));
    } else {
      fast = power - channel.fastGain;
      slow = power - parameters.slowGain;
      unchecked((excitations[band] = fast - compensation));
      isSpreading = band == LAST_ONSET_BAND || (band >= FIRST_ONSET_BAND && power <= nextPower);
    }
  }
}

/** calc_lowcomp: a rise of 12 dB to the next band is a sign of a tone's skirt. */
function nextCompensation(compensation: i32, band: i32, rise: i32): i32 {
  if (band >= 20) return max(0, compensation - 128);
  if (rise == 256) return band < 7 ? 384 : 320;
  return rise < 0 ? max(0, compensation - 64) : compensation;
}

/** The masking curve, clauses 7.2.2.5 to 7.2.2.7. */
function findHeadrooms(
  channel: Channel,
  parameters: AllocationParameters,
  header: FrameHeader,
  startBand: i32,
  endBand: i32,
): void {
  const floor = parameters.floor;
  const thresholdRow = BAND_COUNT * header.rateCode;
  for (let band = startBand; band < endBand; band++) {
    const excitation = unchecked(excitations[band]) + (max(0, parameters.knee - unchecked(powers[band])) >> 2);
    let mask = max<i32>(excitation, unchecked(HEARING_THRESHOLDS[thresholdRow + (band >> header.rateShift)]));
    if (channel.hasDeltas) mask += unchecked(channel.deltas[band]);
    mask = floor + (max(0, mask - channel.snrOffset - floor) & 0x1fe0);
    // The stores cover the widest band, and the next band overwrites the excess.
    const headroom = i8x16.splat(i8(max(0, (FULL_SCALE - mask) >> 5)));
    const at = headrooms + unchecked(BAND_EDGES[band]);
    v128.store(at, headroom);
    v128.store(at, headroom, 16);
  }
}

/** Clause 7.2.2.7, for 16 lines at a time. What it writes outside the channel's lines is not used. */
function pickQuantizers(channel: Channel): void {
  const table = changetype<usize>(QUANTIZERS);
  for (let line = channel.startLine & ~15; line < channel.endLine; line += 16) {
    const exponents = v128.load(changetype<usize>(channel.exponents) + line);
    const ratios = i8x16.sub_sat_u(v128.load(headrooms + line), i8x16.shl(exponents, 2));
    let indices = i8x16.min_u(ratios, i8x16.splat(63));
    let baps = i8x16.splat(0);
    for (let part = 0; part < 64; part += 16) {
      baps = v128.or(baps, i8x16.swizzle(v128.load(table + part), indices));
      indices = i8x16.sub(indices, i8x16.splat(16));
    }
    v128.store(changetype<usize>(channel.baps) + line, baps);

    // A step is a power of two, so its upper 16 bits are all of it.
    const fields = i8x16.sub(i8x16.splat(MANTISSA_UNIT_EXPONENT), exponents);
    const lacksBits = i8x16.eq(baps, i8x16.splat(0));
    const steps = changetype<usize>(channel.steps) + (line << 2);
    storeSteps(steps, i16x8.extend_low_i8x16_u(fields), i16x8.extend_low_i8x16_s(lacksBits));
    storeSteps(steps + 32, i16x8.extend_high_i8x16_u(fields), i16x8.extend_high_i8x16_s(lacksBits));
  }
}

function storeSteps(target: usize, exponentFields: v128, signs: v128): void {
  const upperHalves = v128.or(i16x8.shl(exponentFields, 7), i16x8.shl(signs, 15));
  v128.store(target, i32x4.shl(i32x4.extend_low_i16x8_u(upperHalves), 16));
  v128.store(target, i32x4.shl(i32x4.extend_high_i16x8_u(upperHalves), 16), 16);
}
