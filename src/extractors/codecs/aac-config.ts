// AudioSpecificConfig, ISO/IEC 14496-3 clause 1.6.2.1.
import { malformedContainer } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import { BitReader } from './bit-reader.js';

export const AAC_SAMPLE_RATES = [
  96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000, 7350,
];
/** By channelConfiguration. With 0, a program config element tells. */
const CHANNEL_COUNTS = [0, 1, 2, 3, 4, 5, 6, 8, 0, 0, 0, 7, 8, 24, 8, 0];

const ObjectType = { SBR: 5, SCALABLE: 6, ER_SCALABLE: 20, ER_BSAC: 22, PS: 29, ESCAPE: 31 } as const;
/** The object types that have a GASpecificConfig. */
const GENERAL_TYPES = [1, 2, 3, 4, 6, 7, 17, 19, 20, 21, 22, 23];
const RESILIENT_AAC_TYPES = [17, 19, 20, 23];
const FIRST_RESILIENT_TYPE = 17;
const EXPLICIT_RATE_INDEX = 15;
const SBR_SYNC_WORD = 0x2b7;
const PS_SYNC_WORD = 0x548;

export interface AacConfig {
  /** Of the core coder, beneath any SBR and PS. 2 is AAC-LC. */
  readonly objectType: number;
  readonly coreSampleRate: number;
  /** The frames that one access unit holds, at the core's rate. */
  readonly frameLength: number;
  /** Its rate and channels are those after any SBR and PS that are signalled. */
  readonly format: Format & { readonly sampleRate: number };
}

/** A configuration that fills `bytes`, as in MP4 and Matroska. Throws a `PlaybackError` if it is malformed. */
export function parseAacConfig(bytes: Uint8Array): AacConfig {
  const bits = new BitReader(bytes, 'the AAC configuration');
  const fields = readFields(bits);
  if (!fields.sbrSampleRate && GENERAL_TYPES.includes(fields.objectType)) readSyncExtension(bits, fields);
  return toConfig(fields, bytes.slice());
}

/** A configuration of unstated length at any bit, as in LATM. `bits` is left just after it. */
export function readAacConfig(bits: BitReader): AacConfig {
  const startBits = bits.positionBits;
  return toConfig(readFields(bits), bits.copySince(startBits));
}

/** The two bytes of configuration that the fields of an ADTS header stand for. */
export function buildAacConfig(objectType: number, sampleRateIndex: number, channelConfiguration: number): Uint8Array {
  const packed = (objectType << 11) | (sampleRateIndex << 7) | (channelConfiguration << 3);
  return Uint8Array.of(packed >> 8, packed);
}

interface Fields {
  objectType: number;
  coreSampleRate: number;
  channelCount: number;
  frameLength: number;
  sbrSampleRate?: number;
  hasPs: boolean;
}

function toConfig(fields: Fields, bytes: Uint8Array): AacConfig {
  const { objectType, coreSampleRate, frameLength, sbrSampleRate, hasPs } = fields;
  const channelCount = hasPs && fields.channelCount === 1 ? 2 : fields.channelCount;
  const outerType = hasPs ? ObjectType.PS : sbrSampleRate ? ObjectType.SBR : objectType;
  const format = {
    sampleMimeType: MimeType.AUDIO_AAC,
    codecs: `mp4a.40.${outerType}`,
    sampleRate: sbrSampleRate ?? coreSampleRate,
    ...(channelCount > 0 && { channelCount }),
    initializationData: [bytes],
  };
  return { objectType, coreSampleRate, frameLength, format };
}

function readFields(bits: BitReader): Fields {
  const startBits = bits.positionBits;
  const objectType = readObjectType(bits);
  const coreSampleRate = readSampleRate(bits);
  const channelConfiguration = bits.read(4);
  const channelCount = CHANNEL_COUNTS[channelConfiguration];
  const hasPs = objectType === ObjectType.PS;
  const fields: Fields = { objectType, coreSampleRate, channelCount, frameLength: 1024, hasPs };
  if (objectType === ObjectType.SBR || hasPs) {
    fields.sbrSampleRate = readSampleRate(bits);
    fields.objectType = readObjectType(bits);
    if (fields.objectType === ObjectType.ER_BSAC) bits.skip(4);
  }
  if (!GENERAL_TYPES.includes(fields.objectType)) return fields;

  // GASpecificConfig, clause 4.4.1.
  if (bits.readFlag()) fields.frameLength = 960;
  if (bits.readFlag()) bits.skip(14); // coreCoderDelay
  const hasExtension = bits.readFlag();
  // ADTS carries the program config in its first frame, so that its configuration ends here.
  if (channelConfiguration === 0 && bits.bitsLeft >= 8) fields.channelCount = readProgramConfig(bits, startBits);
  skipErrorResilienceFields(bits, fields.objectType, hasExtension);
  return fields;
}

function skipErrorResilienceFields(bits: BitReader, objectType: number, hasExtension: boolean): void {
  if (objectType === ObjectType.SCALABLE || objectType === ObjectType.ER_SCALABLE) bits.skip(3); // layerNr
  if (hasExtension) {
    if (objectType === ObjectType.ER_BSAC) bits.skip(5 + 11); // numOfSubFrame, layer_length
    if (RESILIENT_AAC_TYPES.includes(objectType)) bits.skip(3);
    bits.skip(Math.min(1, bits.bitsLeft)); // extensionFlag3
  }
  if (objectType >= FIRST_RESILIENT_TYPE) bits.skip(2); // epConfig
}

/** program_config_element, clause 4.4.1.1. Returns its channels. */
function readProgramConfig(bits: BitReader, originBits: number): number {
  bits.skip(4 + 2 + 4); // tag, object type, rate
  const elementCount = bits.read(4) + bits.read(4) + bits.read(4); // front, side, back
  const [lfeCount, dataCount, couplingCount] = [bits.read(2), bits.read(3), bits.read(4)];
  for (const mixdownBits of [4, 4, 3]) if (bits.readFlag()) bits.skip(mixdownBits);
  let channelCount = lfeCount;
  for (let element = 0; element < elementCount; element++) {
    channelCount += bits.readFlag() ? 2 : 1;
    bits.skip(4);
  }
  bits.skip(4 * lfeCount + 4 * dataCount + 5 * couplingCount);
  bits.alignToByte(originBits);
  bits.skip(8 * bits.read(8)); // comment
  return channelCount;
}

/** SBR and PS as they are signalled after the end, where older decoders do not look (clause 1.6.5.2). */
function readSyncExtension(bits: BitReader, fields: Fields): void {
  if (bits.bitsLeft < 21 || bits.read(11) !== SBR_SYNC_WORD) return;
  if (bits.read(5) !== ObjectType.SBR || !bits.readFlag()) return;
  fields.sbrSampleRate = readSampleRate(bits);
  fields.hasPs = bits.bitsLeft >= 12 && bits.read(11) === PS_SYNC_WORD && bits.readFlag();
}

function readObjectType(bits: BitReader): number {
  const objectType = bits.read(5);
  return objectType === ObjectType.ESCAPE ? 32 + bits.read(6) : objectType;
}

function readSampleRate(bits: BitReader): number {
  const index = bits.read(4);
  const sampleRate = index === EXPLICIT_RATE_INDEX ? bits.read(24) : AAC_SAMPLE_RATES[index];
  if (!sampleRate) throw malformedContainer(`the AAC configuration has no valid sample rate (index ${index})`);
  return sampleRate;
}
