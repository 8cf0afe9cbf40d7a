import { MimeType } from '../../model/mime-types.js';
import { FormatSupport } from '../../model/tracks.js';
import { FAULT_WORDS, foreseeRefusal } from './h264-faults.js';
import type { VideoDecoderFactory } from './video-decoder.js';

/** Decodes progressive 8-bit 4:2:0 H.264 in the Constrained Baseline, Main and High profiles. */
export function h264Decoder(): VideoDecoderFactory {
  return {
    type: 'video',
    name: 'h264',
    supports(format) {
      if (format.sampleMimeType !== MimeType.VIDEO_H264) return FormatSupport.UNSUPPORTED_SUBTYPE;
      return foreseeRefusal(format) ? FormatSupport.EXCEEDS_CAPABILITIES : FormatSupport.HANDLED;
    },
    explainRefusal: (format) => FAULT_WORDS[foreseeRefusal(format)],
    create: async (format, listener) =>
      (await import('./wasm-h264-decoder.js')).WasmH264Decoder.create(format, listener),
  };
}
