// AudioSampleEntry, ISO/IEC 14496-12 clause 12.2.3, and QuickTime's versions 1 and 2 of it.
import { MimeType } from '../../../model/mime-types.js';
import type { Box } from '../box.js';
import { describeByEsds } from './esds.js';
import { applyRule, type EntryRule, type SampleDescription, type SampleEntry } from './sample-description.js';

export interface AudioEntry extends SampleEntry {
  readonly channelCount: number;
  readonly sampleRate: number;
  readonly bitsPerValue: number;
  readonly packet?: SampleDescription['packet'];
}

const RULES = new Map<string, EntryRule<AudioEntry>>([
  ['mp4a', (entry) => describeByEsds(entry, MimeType.AUDIO_UNKNOWN)],
  ['.mp3', MimeType.AUDIO_MPEG],
  ['.mp2', MimeType.AUDIO_MPEG_L2],
  ['ac-3', MimeType.AUDIO_AC3],
  ['ec-3', MimeType.AUDIO_E_AC3],
  ['ac-4', MimeType.AUDIO_AC4],
  ['mlpa', MimeType.AUDIO_TRUEHD],
  ['dtsc', MimeType.AUDIO_DTS],
  ['dtsh', MimeType.AUDIO_DTS_HD],
  ['dtsl', MimeType.AUDIO_DTS_HD],
  ['dtse', MimeType.AUDIO_DTS_EXPRESS],
  ['dtsx', MimeType.AUDIO_DTS_UHD],
  ['mha1', MimeType.AUDIO_MPEGH_MHA1],
  ['mhm1', MimeType.AUDIO_MPEGH_MHM1],
  ['Opus', MimeType.AUDIO_OPUS],
  ['fLaC', MimeType.AUDIO_FLAC],
  ['alac', MimeType.AUDIO_ALAC],
  ['alaw', (entry) => describeCompanded(entry, MimeType.AUDIO_ALAW)],
  ['ulaw', (entry) => describeCompanded(entry, MimeType.AUDIO_MLAW)],
  ['sowt', (entry) => describeIntegerPcm(entry, 'le')],
  ['twos', (entry) => describeIntegerPcm(entry, 'be')],
]);

export function parseAudioEntry(box: Box, stsdVersion: number): SampleDescription {
  const entry = readEntry(box, stsdVersion);
  const { channelCount, sampleRate, packet } = entry;
  const description = applyRule(RULES.get(box.type) ?? MimeType.AUDIO_UNKNOWN, entry);
  const format = { ...(channelCount && { channelCount }), ...(sampleRate && { sampleRate }), ...description.format };
  return { packet, ...description, format };
}

function readEntry(box: Box, stsdVersion: number): AudioEntry {
  const { type } = box;
  const fields = box.fields().skip(8);
  // In a version 1 stsd box the number is ISO's, and adds no fields.
  const statedVersion = fields.unsigned(2);
  const version = stsdVersion === 0 ? statedVersion : 0;
  if (version === 2) {
    const sampleRate = Math.round(fields.skip(22).float64());
    const channelCount = fields.unsigned(4);
    const bitsPerValue = fields.skip(4).unsigned(4);
    const packet = { sizeBytes: fields.skip(4).unsigned(4), frames: fields.unsigned(4) };
    const isRateValid = sampleRate > 0 && sampleRate < 2 ** 32;
    return { type, channelCount, sampleRate: isRateValid ? sampleRate : 0, bitsPerValue, packet, boxes: fields.rest() };
  }
  const channelCount = fields.skip(6).unsigned(2);
  const bitsPerValue = fields.unsigned(2);
  const sampleRate = fields.skip(4).unsigned(4) >>> 16;
  const packet = version === 1 ? { frames: fields.unsigned(4), sizeBytes: fields.skip(4).unsigned(4) } : undefined;
  return { type, channelCount, sampleRate, bitsPerValue, packet, boxes: fields.skip(packet ? 4 : 0).rest() };
}

function describeCompanded({ channelCount }: AudioEntry, sampleMimeType: string): SampleDescription {
  return { format: { sampleMimeType }, packet: { frames: 1, sizeBytes: channelCount } };
}

function describeIntegerPcm({ channelCount, bitsPerValue }: AudioEntry, order: 'le' | 'be'): SampleDescription {
  const bits = ([8, 24, 32] as const).find((known) => known === bitsPerValue) ?? 16;
  return {
    format: { sampleMimeType: MimeType.AUDIO_RAW, pcmEncoding: bits === 8 ? 's8' : `s${bits}${order}` },
    areAllKeyFrames: true,
    packet: { frames: 1, sizeBytes: (channelCount * bits) / 8 },
  };
}
