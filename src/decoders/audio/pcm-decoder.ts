import { AdpcmTag, parseAdpcmFormat } from '../../extractors/wav/adpcm-format.js';
import { ErrorCode, PlaybackError } from '../../model/errors.js';
import type { Format, PcmEncoding } from '../../model/format.js';
import { tooMany } from '../../model/limits.js';
import { MimeType } from '../../model/mime-types.js';
import { FormatSupport } from '../../model/tracks.js';
import type { AudioCodecExports } from '../../wasm/bindings/audio-codec.js';
import { WasmModule } from '../../wasm/module.js';
import type { AudioDecoderFactory } from './audio-decoder.js';
import { WasmAudioDecoder } from './wasm-audio-decoder.js';

const MAX_CHANNELS = 32;
const MAX_ADPCM_CHANNELS = 8;
const IMA4_BLOCK = { channelBytes: 34, frames: 64 };

// The codings of assembly/codecs/pcm.
const UNSIGNED = 0;
const SIGNED = 1;
const FLOAT = 2;
const A_LAW = 3;
const MU_LAW = 4;
const WAV_IMA = 5;
const QUICKTIME_IMA = 6;
const MICROSOFT_ADPCM = 7;

/** The configuration of assembly/codecs/pcm/decoder.ts. */
type ValueLayout = readonly [kind: number, sizeBytes: number, isBigEndian: 0 | 1];

const LAYOUTS: Readonly<Record<PcmEncoding, ValueLayout>> = {
  u8: [UNSIGNED, 1, 0],
  s8: [SIGNED, 1, 0],
  s16le: [SIGNED, 2, 0],
  s16be: [SIGNED, 2, 1],
  s24le: [SIGNED, 3, 0],
  s24be: [SIGNED, 3, 1],
  s32le: [SIGNED, 4, 0],
  s32be: [SIGNED, 4, 1],
  f32le: [FLOAT, 4, 0],
  f32be: [FLOAT, 4, 1],
  f64le: [FLOAT, 8, 0],
  f64be: [FLOAT, 8, 1],
};

const pcmModule = /* @__PURE__ */ new WasmModule<AudioCodecExports>(() => import('../../wasm/generated/pcm.js'));

/** Decodes `audio/raw` in any `PcmEncoding`, A-law and µ-law with up to 32 channels, and ADPCM with up to 8. */
export function pcmDecoder(): AudioDecoderFactory {
  return {
    type: 'audio',
    name: 'pcm',
    supports(format) {
      const setup = setupOf(format);
      if (!setup) return FormatSupport.UNSUPPORTED_SUBTYPE;
      return (format.channelCount ?? 0) > setup.maxChannels
        ? FormatSupport.EXCEEDS_CAPABILITIES
        : FormatSupport.HANDLED;
    },
    explainRefusal: (format) => tooMany('channels', setupOf(format)?.maxChannels ?? MAX_CHANNELS),
    async create(format, listener) {
      const setup = setupOf(format);
      if (!setup) throw new PlaybackError(ErrorCode.DECODING_FORMAT_UNSUPPORTED, 'the PCM encoding is not known');
      const { codecName, config } = setup;
      return WasmAudioDecoder.create({ codecName, module: pcmModule, config, format, listener });
    },
  };
}

interface Setup {
  readonly codecName: string;
  readonly config: Uint8Array;
  readonly maxChannels: number;
}

function setupOf({ sampleMimeType, pcmEncoding, channelCount = 0, initializationData }: Format): Setup | undefined {
  switch (sampleMimeType) {
    case MimeType.AUDIO_RAW:
      return pcmEncoding && LAYOUTS[pcmEncoding] && valueSetup(LAYOUTS[pcmEncoding]);
    case MimeType.AUDIO_ALAW:
      return valueSetup([A_LAW, 1, 0]);
    case MimeType.AUDIO_MLAW:
      return valueSetup([MU_LAW, 1, 0]);
    case MimeType.AUDIO_IMA4:
      return blockSetup(QUICKTIME_IMA, IMA4_BLOCK.channelBytes * channelCount, IMA4_BLOCK.frames);
    case MimeType.AUDIO_IMA_ADPCM:
      return wavBlockSetup(WAV_IMA, AdpcmTag.IMA, initializationData?.[0]);
    case MimeType.AUDIO_MS_ADPCM:
      return wavBlockSetup(MICROSOFT_ADPCM, AdpcmTag.MICROSOFT, initializationData?.[0]);
  }
  return undefined;
}

function valueSetup(layout: ValueLayout): Setup {
  return { codecName: 'PCM', config: Uint8Array.from(layout), maxChannels: MAX_CHANNELS };
}

function wavBlockSetup(coding: number, tag: number, formatChunk: Uint8Array | undefined): Setup | undefined {
  const adpcm = formatChunk && parseAdpcmFormat(tag, formatChunk);
  return adpcm && blockSetup(coding, adpcm.blockBytes, adpcm.blockFrames, adpcm.coefficients);
}

/** The configuration of assembly/codecs/pcm/adpcm-decoder.ts. */
function blockSetup(
  coding: number,
  blockBytes: number,
  blockFrames: number,
  coefficients: readonly number[] = [],
): Setup {
  const words = [coding, blockBytes, blockFrames, blockFrames >> 16, ...coefficients];
  const config = Uint8Array.from(words.flatMap((word) => [word, word >> 8]));
  return { codecName: 'ADPCM', config, maxChannels: MAX_ADPCM_CHANNELS };
}
