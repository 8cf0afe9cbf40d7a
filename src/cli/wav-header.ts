import type { AudioFormat } from '../model/audio.js';
import { PCM_ENCODINGS, type PcmEncoding } from './pcm-encoding.js';

const MAX_UINT32 = 0xffff_ffff;
const FORMAT_PCM = 1;
const FORMAT_IEEE_FLOAT = 3;
const FORMAT_EXTENSIBLE = 0xfffe;
/** A KSDATAFORMAT_SUBTYPE is the format's number, and then this. */
const GUID_TAIL = '000000001000800000aa00389b71';
/** The usual speakers for 3.0, quad, 5.0, 5.1, 6.1 and 7.1. Other counts name none. */
const CHANNEL_MASKS: Readonly<Record<number, number>> = { 3: 0x7, 4: 0x33, 5: 0x37, 6: 0x3f, 7: 0x70f, 8: 0x63f };
const DS64_BYTES = 28;

/**
 * The header of a WAV file. Its length does not depend on `frameCount`, so it can be rewritten at the
 * end: a JUNK chunk keeps room for RF64's ds64 (EBU Tech 3306). Without a count it says "to the end of the file".
 */
export function wavHeader(format: AudioFormat, frameCount?: number, encoding: PcmEncoding = PCM_ENCODINGS.f32): Buffer {
  const fmt = chunk('fmt ', formatFields(format, encoding));
  const headerBytes = 12 + (8 + DS64_BYTES) + fmt.length + 12 + 8;
  const dataBytes = (frameCount ?? 0) * format.channelCount * encoding.sizeBytes;
  const riffBytes = headerBytes - 8 + dataBytes + (dataBytes % 2);
  const isRf64 = riffBytes >= MAX_UINT32;
  const size = (value = 0): Buffer => uint(4, isRf64 || frameCount === undefined ? MAX_UINT32 : value);
  const ds64 = [uint(8, riffBytes), uint(8, dataBytes), uint(8, frameCount ?? 0), uint(4, 0)];
  return Buffer.concat([
    Buffer.from(isRf64 ? 'RF64' : 'RIFF'),
    size(riffBytes),
    Buffer.from('WAVE'),
    isRf64 ? chunk('ds64', ds64) : chunk('JUNK', [Buffer.alloc(DS64_BYTES)]),
    fmt,
    chunk('fact', [size(frameCount)]),
    Buffer.from('data'),
    size(dataBytes),
  ]);
}

function formatFields({ sampleRate, channelCount }: AudioFormat, encoding: PcmEncoding): Buffer[] {
  const tag = uint(2, encoding.isFloat ? FORMAT_IEEE_FLOAT : FORMAT_PCM);
  const frameBytes = channelCount * encoding.sizeBytes;
  const bits = uint(2, 8 * encoding.sizeBytes);
  const common = [
    uint(2, channelCount),
    uint(4, sampleRate),
    uint(4, sampleRate * frameBytes),
    uint(2, frameBytes),
    bits,
  ];
  if (channelCount <= 2) return encoding.isFloat ? [tag, ...common, uint(2, 0)] : [tag, ...common];
  const extension = Buffer.concat([
    bits,
    uint(4, CHANNEL_MASKS[channelCount] ?? 0),
    tag,
    Buffer.from(GUID_TAIL, 'hex'),
  ]);
  return [uint(2, FORMAT_EXTENSIBLE), ...common, uint(2, extension.length), extension];
}

function chunk(id: string, fields: readonly Buffer[]): Buffer {
  const body = Buffer.concat(fields);
  return Buffer.concat([Buffer.from(id), uint(4, body.length), body]);
}

function uint(sizeBytes: 2 | 4 | 8, value: number): Buffer {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(BigInt(value));
  return bytes.subarray(0, sizeBytes);
}
