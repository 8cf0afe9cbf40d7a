import { ErrorCode, PlaybackError } from '../model/errors.js';
import type { Format, PcmEncoding } from '../model/format.js';
import { MimeType } from '../model/mime-types.js';
import { FormatSupport } from '../model/tracks.js';
import type { AudioCodecExports } from '../wasm/bindings/audio-codec.js';
import { WasmModule } from '../wasm/module.js';
import type { AudioDecoderFactory } from './audio-decoder.js';
import { WasmAudioDecoder } from './wasm-audio-decoder.js';

const MAX_CHANNELS = 32;

const UNSIGNED = 0;
const SIGNED = 1;
const FLOAT = 2;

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

const pcmModule = /* @__PURE__ */ new WasmModule<AudioCodecExports>(() => import('../wasm/generated/pcm.js'));

/** Converts `audio/raw` in any `PcmEncoding`, with up to 32 channels. */
export function pcmDecoder(): AudioDecoderFactory {
  return {
    type: 'audio',
    name: 'pcm',
    supports(format) {
      if (!layoutOf(format)) return FormatSupport.UNSUPPORTED_SUBTYPE;
      return (format.channelCount ?? 0) > MAX_CHANNELS ? FormatSupport.EXCEEDS_CAPABILITIES : FormatSupport.HANDLED;
    },
    async create(format, listener) {
      const layout = layoutOf(format);
      if (!layout) throw new PlaybackError(ErrorCode.DECODING_FORMAT_UNSUPPORTED, 'the PCM encoding is not known');
      const config = Uint8Array.from(layout);
      return WasmAudioDecoder.create({ codecName: 'PCM', module: pcmModule, config, format, listener });
    },
  };
}

function layoutOf({ sampleMimeType, pcmEncoding }: Format): ValueLayout | undefined {
  return sampleMimeType === MimeType.AUDIO_RAW && pcmEncoding ? LAYOUTS[pcmEncoding] : undefined;
}
