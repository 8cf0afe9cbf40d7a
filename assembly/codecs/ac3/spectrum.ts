// From mantissas to spectral lines: scaling and dither (clause 7.3), decoupling (7.4) and rematrixing (7.5).
import { sumAndDifference } from '../vectors';
import { AudioBlock } from './audio-block';
import { Channel } from './channel';
import { Coupling, SUBBAND_LINES } from './coupling';
import { BLOCK_BYTES, MAX_CHANNELS, STEREO } from './syntax';
import { REMATRIX_EDGES } from './tables.generated';

/** The 32-bit golden ratio, which spreads bits well as a multiplier. */
const MIXER: u32 = 0x9e3779b1;
/** 0.707 as a fraction of 2^15: the peak that clause 7.3.4 recommends. */
const DITHER_PEAK: i16 = 23170;

const spectra = memory.data(MAX_CHANNELS * BLOCK_BYTES, 64);
/** Four xorshift generators. */
const ditherState = memory.data(16, 16);

export function spectrumOf(channel: i32): usize {
  return spectra + channel * BLOCK_BYTES;
}

export function seedDither(seed: u32): void {
  for (let lane = 0; lane < 4; lane++) {
    seed = rotl<u32>((seed + lane + 1) * MIXER, 15);
    store<u32>(ditherState + 4 * lane, seed | 1);
  }
}

/** Fills `spectrumOf` each channel. */
export function buildSpectra(block: AudioBlock): void {
  const channels = block.channels;
  for (let i = 0; i < block.header.channelCount; i++) {
    const channel = channels[i];
    const spectrum = spectrumOf(i);
    dequantize(spectrum, channel, 0, channel.endLine, channel.gain, channel.isDithered);
    if (channel.isCoupled) decouple(spectrum, channel, block.coupling, i == 1 ? block.coupling.phaseFlags : 0);
    const usedBytes = (channel.isCoupled ? block.coupling.endLine : channel.endLine) << 2;
    memory.fill(spectrum + usedBytes, 0, BLOCK_BYTES - usedBytes);
  }
  if (block.header.mode == STEREO) rematrix(block.rematrixFlags, min(channels[0].endLine, channels[1].endLine));
}

/** Each channel draws its own dither for the shared lines, so that the noise is not correlated. */
function decouple(spectrum: usize, channel: Channel, coupling: Coupling, phaseFlags: i32): void {
  for (let line = coupling.startLine, subband = 0; line < coupling.endLine; line += SUBBAND_LINES, subband++) {
    const band: i32 = unchecked(coupling.bands[subband]);
    const gain = channel.gain * unchecked(channel.coordinates[band]);
    const signedGain = (phaseFlags >> band) & 1 ? -gain : gain;
    dequantize(spectrum, coupling.channel, line, line + SUBBAND_LINES, signedGain, channel.isDithered);
  }
}

/** It may write up to three lines more, which every spectrum has room for. */
function dequantize(spectrum: usize, source: Channel, startLine: i32, endLine: i32, gain: f32, isDithered: bool): void {
  const mantissas = changetype<usize>(source.mantissas);
  const steps = changetype<usize>(source.steps);
  const gains = f32x4.splat(gain);
  const peaks = i16x8.splat(isDithered ? DITHER_PEAK : 0);
  let state = v128.load(ditherState);
  for (let at = startLine << 2, end = endLine << 2; at < end; at += 16) {
    state = v128.xor(state, i32x4.shl(state, 13));
    state = v128.xor(state, i32x4.shr_u(state, 17));
    state = v128.xor(state, i32x4.shl(state, 5));
    const step = v128.load(steps + at);
    const lacksBits = i32x4.shr_s(step, 31);
    const values = v128.bitselect(i16x8.q15mulr_sat_s(state, peaks), v128.load(mantissas + at), lacksBits);
    v128.store(spectrum + at, f32x4.mul(f32x4.convert_i32x4_s(values), f32x4.mul(step, gains)));
  }
  v128.store(ditherState, state);
}

function rematrix(flags: i32, endLine: i32): void {
  for (let band = 0; flags >> band; band++) {
    const startLine: i32 = REMATRIX_EDGES[band];
    const sizeBytes = (min<i32>(REMATRIX_EDGES[band + 1], endLine) - startLine) << 2;
    if (!((flags >> band) & 1) || sizeBytes <= 0) continue;
    const left = spectrumOf(0) + (startLine << 2);
    sumAndDifference(left, left + BLOCK_BYTES, sizeBytes & ~15);
    for (let at = left + (sizeBytes & ~15); at < left + sizeBytes; at += 4) {
      const sum = load<f32>(at);
      const difference = load<f32>(at, BLOCK_BYTES);
      store<f32>(at, sum + difference);
      store<f32>(at, sum - difference, BLOCK_BYTES);
    }
  }
}
