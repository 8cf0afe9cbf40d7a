import { type AacConfig, parseAacConfig } from '../../extractors/codecs/aac-config.js';
import type { Format } from '../../model/format.js';
import { tooMany } from '../../model/limits.js';
import { MimeType } from '../../model/mime-types.js';
import { FormatSupport } from '../../model/tracks.js';
import type { AudioCodecExports } from '../../wasm/bindings/audio-codec.js';
import { WasmModule } from '../../wasm/module.js';
import type { AudioDecoderFactory, AudioDecoderListener } from './audio-decoder.js';
import { UpgradingDecoder } from './upgrading-decoder.js';
import { WasmAudioDecoder } from './wasm-audio-decoder.js';

const MAX_CHANNELS = 8;
const LC_OBJECT_TYPE = 2;
const FRAME_LENGTH = 1024;
/** AAC-LC, and the two versions of HE-AAC that are built on it, under the names of MPEG-4 and MPEG-2. */
const LC_CODECS = /^mp4a(\.40(\.0?(2|5|29))?|\.67)?$/i;
const HE_CODECS = /^mp4a\.40\.(0?5|29)$/i;

/** Less than half the whole module's size, as it lacks SBR and parametric stereo. */
const lcModule = /* @__PURE__ */ new WasmModule<AudioCodecExports>(() => import('../../wasm/generated/aac-lc.js'));
const aacModule = /* @__PURE__ */ new WasmModule<AudioCodecExports>(() => import('../../wasm/generated/aac.js'));

/** Decodes AAC-LC, and HE-AAC v1 and v2, with up to 8 channels. */
export function aacDecoder(): AudioDecoderFactory {
  return {
    type: 'audio',
    name: 'aac',
    supports,
    explainRefusal: () => tooMany('channels', MAX_CHANNELS),
    create(format, listener) {
      const config = format.initializationData?.[0] ?? new Uint8Array();
      const creatorOf = (module: typeof aacModule) => (listener: AudioDecoderListener) =>
        WasmAudioDecoder.create({ codecName: 'AAC', module, config, format, listener });
      if (!startsSmall(format)) return creatorOf(aacModule)(listener);
      return UpgradingDecoder.create({ createSmall: creatorOf(lcModule), createFull: creatorOf(aacModule), listener });
    },
    preload: ({ codecs = '' }) => (aacModule.isWanted || HE_CODECS.test(codecs) ? aacModule : lcModule).preload(),
  };
}

function supports(format: Format): FormatSupport {
  if (format.sampleMimeType !== MimeType.AUDIO_AAC) return FormatSupport.UNSUPPORTED_SUBTYPE;
  const config = configOf(format);
  const isLc = config
    ? config.objectType === LC_OBJECT_TYPE && config.frameLength === FRAME_LENGTH
    : LC_CODECS.test(format.codecs ?? 'mp4a');
  if (!isLc) return FormatSupport.UNSUPPORTED_SUBTYPE;
  const channelCount = config?.format.channelCount ?? format.channelCount ?? 0;
  return channelCount > MAX_CHANNELS ? FormatSupport.EXCEEDS_CAPABILITIES : FormatSupport.HANDLED;
}

/** Only the frames can rule SBR out. Without a channel count the layout lies in a frame, which a takeover would miss. */
function startsSmall(format: Format): boolean {
  if (aacModule.isWanted || HE_CODECS.test(format.codecs ?? '')) return false;
  const configured = configOf(format)?.format;
  return configured?.channelCount !== undefined && !HE_CODECS.test(configured.codecs ?? '');
}

/** A format from a manifest has none yet. For a malformed one, `create` will say what is wrong. */
function configOf({ initializationData }: Format): AacConfig | undefined {
  try {
    return initializationData?.length ? parseAacConfig(initializationData[0]) : undefined;
  } catch {
    return undefined;
  }
}
