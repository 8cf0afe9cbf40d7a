// AudioSampleEntry, ISO/IEC 14496-12 clause 12.2.3, and QuickTime's versions 1 and 2 of it.
import { MimeType } from '../../../model/mime-types.js';
import { Framing } from '../../../wasm/bindings/mp4.js';
import { parseDac3, parseDec3 } from '../../codecs/ac3-config.js';
import { parseAc4Config } from '../../codecs/ac4-config.js';
import { parseAlacConfiguration } from '../../codecs/configuration-records.js';
import { parseFlacStreamInfo } from '../../codecs/flac-stream-info.js';
import { opusHeadFromDops, parseOpusHead } from '../../codecs/opus-head.js';
import { Box, unlessMalformed } from '../box.js';
import { toHex } from '../box-header.js';
import { describeByEsds } from './esds.js';
import { PCM_RULES } from './pcm-entries.js';
import { type AudioEntry, describeEntry, type EntryRule, type SampleDescription } from './sample-description.js';

const RULES = new Map<string, EntryRule<AudioEntry>>([
  ['mp4a', (entry) => describeByEsds(entry, MimeType.AUDIO_UNKNOWN)],
  ['.mp3', MimeType.AUDIO_MPEG],
  ['ms\0U', MimeType.AUDIO_MPEG],
  ['.mp2', MimeType.AUDIO_MPEG_L2],
  ['ac-3', configuredBy('dac3', parseDac3, MimeType.AUDIO_AC3)],
  ['ec-3', configuredBy('dec3', parseDec3, MimeType.AUDIO_E_AC3)],
  ['ac-4', (entry) => ({ ...configuredBy('dac4', parseAc4Config, MimeType.AUDIO_AC4)(entry), framing: Framing.AC4 })],
  ['mlpa', describeTrueHd],
  ['dtsc', MimeType.AUDIO_DTS],
  ['dtsh', MimeType.AUDIO_DTS_HD],
  ['dtsl', MimeType.AUDIO_DTS_HD],
  ['dtse', MimeType.AUDIO_DTS_EXPRESS],
  ['dtsx', MimeType.AUDIO_DTS_UHD],
  ['mha1', (entry) => describeMpegH(entry, MimeType.AUDIO_MPEGH_MHA1)],
  ['mhm1', (entry) => describeMpegH(entry, MimeType.AUDIO_MPEGH_MHM1)],
  ['Opus', describeOpus],
  ['fLaC', ({ boxes }) => ({ format: parseFlacStreamInfo(contentOf(boxes, 'dfLa')).format, areAllKeyFrames: true })],
  ['alac', ({ boxes }) => ({ format: parseAlacConfiguration(contentOf(boxes, 'alac')), areAllKeyFrames: true })],
  ['samr', 'audio/3gpp'],
  ['sawb', 'audio/amr-wb'],
  ...PCM_RULES,
]);

export function parseAudioEntry(box: Box, stsdVersion: number): SampleDescription {
  const entry = readEntry(box, stsdVersion);
  const { channelCount, sampleRate, packet } = entry;
  const description = describeEntry({ ...entry, boxes: withWaveContent(entry.boxes) }, RULES, MimeType.AUDIO_UNKNOWN);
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
    const statedRate = Math.round(fields.skip(22).float64());
    const sampleRate = statedRate > 0 && statedRate < 2 ** 32 ? statedRate : 0;
    const channelCount = fields.unsigned(4);
    const [bitsPerValue, lpcmFlags] = [fields.skip(4).unsigned(4), fields.unsigned(4)];
    const packet = { sizeBytes: fields.unsigned(4), frames: fields.unsigned(4) };
    return {
      type,
      channelCount,
      sampleRate,
      rateField: sampleRate,
      bitsPerValue,
      lpcmFlags,
      packet,
      boxes: fields.rest(),
    };
  }
  const channelCount = fields.skip(6).unsigned(2);
  const bitsPerValue = fields.unsigned(2);
  const rateField = fields.skip(4).unsigned(4);
  const packet = version === 1 ? { frames: fields.unsigned(4), sizeBytes: fields.skip(4).unsigned(4) } : undefined;
  const boxes = fields.skip(packet ? 4 : 0).rest();
  // The field has no room for rates from 65,536 up.
  const sampleRate = unlessMalformed(() => boxes.find('srat')?.versionedFields().unsigned(4)) || rateField >>> 16;
  return { type, channelCount, sampleRate, rateField, bitsPerValue, packet, boxes };
}

/** QuickTime keeps the codec's boxes one level down. */
function withWaveContent(boxes: Box): Box {
  return new Box(boxes.type, boxes.body, [...(boxes.find('wave')?.children ?? []), ...boxes.children]);
}

function contentOf(boxes: Box, type: string): Uint8Array {
  return boxes.require(type).versionedFields().rest().body;
}

/** For codecs whose frames describe themselves, and so can do without the box. */
function configuredBy(
  type: string,
  parse: (body: Uint8Array) => SampleDescription['format'],
  sampleMimeType: string,
): (entry: AudioEntry) => SampleDescription {
  return ({ boxes }) => ({ format: unlessMalformed(() => parse(boxes.require(type).body)) ?? { sampleMimeType } });
}

/** The rate is a whole number here. Every stream has a presentation in two channels. */
function describeTrueHd({ rateField, sampleRate }: AudioEntry): SampleDescription {
  const format = {
    sampleMimeType: MimeType.AUDIO_TRUEHD,
    channelCount: 2,
    sampleRate: rateField < 2 ** 20 ? rateField : sampleRate,
  };
  return { format, framing: Framing.TRUEHD };
}

/** ISO/IEC 23008-3 clause 20. The initialization data are the configuration, and any compatible profiles. */
function describeMpegH({ type, boxes }: AudioEntry, sampleMimeType: string): SampleDescription {
  const fields = boxes.find('mhaC')?.fields().skip(1);
  if (!fields) return { format: { sampleMimeType } };
  const codecs = `${type}.${toHex(fields.bytes(1))}`;
  const config = fields.bytes(fields.skip(1).unsigned(2));
  const profiles = boxes.find('mhaP')?.body.subarray(1);
  const initializationData = [config, ...(profiles?.length ? [profiles] : [])].map((bytes) => bytes.slice());
  return { format: { sampleMimeType, codecs, initializationData } };
}

function describeOpus({ boxes }: AudioEntry): SampleDescription {
  return {
    ...parseOpusHead(opusHeadFromDops(boxes.require('dOps').body)),
    framing: Framing.OPUS,
    areAllKeyFrames: true,
  };
}
