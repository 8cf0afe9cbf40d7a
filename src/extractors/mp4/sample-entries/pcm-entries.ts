// Uncompressed and companded sound: QuickTime's entries, and those of ISO/IEC 23003-5.
import type { PcmEncoding } from '../../../model/format.js';
import { MimeType } from '../../../model/mime-types.js';
import type { AudioEntry, EntryRule, SampleDescription } from './sample-description.js';

/** formatSpecificFlags of a version 2 entry. */
const LpcmFlag = { FLOAT: 1, BIG_ENDIAN: 2, SIGNED: 4 } as const;
const WIDTHS = { s: [8, 16, 24, 32], u: [8], f: [32, 64] };

export const PCM_RULES: readonly (readonly [string, EntryRule<AudioEntry>])[] = [
  ['alaw', (entry) => describeCompanded(entry, MimeType.AUDIO_ALAW)],
  ['ulaw', (entry) => describeCompanded(entry, MimeType.AUDIO_MLAW)],
  ['ima4', describeIma4],
  ['sowt', (entry) => describePcm(entry, 's', statedBits(entry), true)],
  ['twos', (entry) => describePcm(entry, 's', statedBits(entry), false)],
  ['raw ', describeOffsetBinary],
  ['NONE', describeOffsetBinary],
  ['in24', (entry) => describePcm(entry, 's', 24, isMarkedLittleEndian(entry))],
  ['in32', (entry) => describePcm(entry, 's', 32, isMarkedLittleEndian(entry))],
  ['fl32', (entry) => describePcm(entry, 'f', 32, isMarkedLittleEndian(entry))],
  ['fl64', (entry) => describePcm(entry, 'f', 64, isMarkedLittleEndian(entry))],
  ['lpcm', describeLpcm],
  ['ipcm', (entry) => describeByPcmC(entry, 's')],
  ['fpcm', (entry) => describeByPcmC(entry, 'f')],
];

function describeCompanded({ channelCount }: AudioEntry, sampleMimeType: string): SampleDescription {
  return { format: { sampleMimeType }, areAllKeyFrames: true, packet: { frames: 1, sizeBytes: channelCount } };
}

function describeIma4({ channelCount }: AudioEntry): SampleDescription {
  const packet = { frames: 64, sizeBytes: 34 * channelCount };
  return { format: { sampleMimeType: MimeType.AUDIO_IMA4 }, areAllKeyFrames: true, packet };
}

function describePcm(
  { channelCount }: AudioEntry,
  kind: keyof typeof WIDTHS,
  bits: number,
  isLittleEndian: boolean,
): SampleDescription {
  if (!WIDTHS[kind].includes(bits)) return { format: { sampleMimeType: MimeType.AUDIO_UNKNOWN } };
  const order = bits === 8 ? '' : isLittleEndian ? 'le' : 'be';
  return {
    format: { sampleMimeType: MimeType.AUDIO_RAW, pcmEncoding: `${kind}${bits}${order}` as PcmEncoding },
    areAllKeyFrames: true,
    packet: { frames: 1, sizeBytes: (channelCount * bits) / 8 },
  };
}

function statedBits({ bitsPerValue }: AudioEntry): number {
  return WIDTHS.s.includes(bitsPerValue) ? bitsPerValue : 16;
}

/** Only values of one byte are unsigned. */
function describeOffsetBinary(entry: AudioEntry): SampleDescription {
  return describePcm(entry, entry.bitsPerValue === 8 ? 'u' : 's', statedBits(entry), false);
}

function isMarkedLittleEndian({ boxes }: AudioEntry): boolean {
  return !!boxes.find('enda')?.fields().unsigned(2);
}

function describeLpcm(entry: AudioEntry): SampleDescription {
  const { bitsPerValue, lpcmFlags = LpcmFlag.SIGNED } = entry;
  const kind = lpcmFlags & LpcmFlag.FLOAT ? 'f' : lpcmFlags & LpcmFlag.SIGNED ? 's' : 'u';
  return describePcm(entry, kind, bitsPerValue, !(lpcmFlags & LpcmFlag.BIG_ENDIAN));
}

function describeByPcmC(entry: AudioEntry, kind: 's' | 'f'): SampleDescription {
  const [flags, bits] = entry.boxes.require('pcmC').versionedFields().bytes(2);
  return describePcm(entry, kind, bits, (flags & 1) === 1);
}
