import { AudioCodec } from '../audio-codec';
import { PcmDecoder } from './decoder';
import { QuickTimeImaDecoder, WavImaDecoder } from './ima-adpcm';
import { MicrosoftAdpcmDecoder } from './microsoft-adpcm';

/** They follow on from `ValueKind`. */
const enum Coding {
  WAV_IMA = 5,
  QUICKTIME_IMA = 6,
  MICROSOFT_ADPCM = 7,
}

/** Several small codecs in one module. The first byte of the configuration chooses among them. */
export class PcmFamily extends AudioCodec {
  private codec: AudioCodec | null = null;

  configure(config: usize, sizeBytes: i32, sampleRate: i32, channelCount: i32): bool {
    const codec = createCodec(load<u8>(config));
    this.codec = codec;
    return codec.configure(config, sizeBytes, sampleRate, channelCount);
  }

  decode(sample: usize, sizeBytes: i32): bool {
    return this.codec!.decode(sample, sizeBytes);
  }
}

function createCodec(coding: i32): AudioCodec {
  if (coding == Coding.WAV_IMA) return new WavImaDecoder();
  if (coding == Coding.QUICKTIME_IMA) return new QuickTimeImaDecoder();
  if (coding == Coding.MICROSOFT_ADPCM) return new MicrosoftAdpcmDecoder();
  return new PcmDecoder();
}
