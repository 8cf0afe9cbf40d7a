// Vorbis I section A.2, RFC 7845 section 3 and RFC 9639 section 10.1.
import { malformedContainer } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { type MediaMetadata, mergeMetadata } from '../../model/media-metadata.js';
import { OggCodec } from '../../wasm/bindings/ogg.js';
import { parseFlacStreamInfo } from '../codecs/flac-stream-info.js';
import { OPUS_SAMPLE_RATE, parseOpusHead } from '../codecs/opus-head.js';
import { isVorbisHeader, parseVorbisHeaders, VORBIS_PREFIX_BYTES, VorbisHeaderType } from '../codecs/vorbis-headers.js';
import { metadataOfBlock } from '../flac/metadata-blocks.js';
import { parseVorbisComment } from '../metadata/vorbis-comment.js';
import { hasText } from '../signature.js';
import { readLongBlockFlags } from './vorbis-modes.js';

const OPUS_TAGS = 'OpusTags';
const FLAC_SIGNATURE = '\x7fFLAC';
/** The signature, a version and the count of headers. */
const FLAC_PREFIX_BYTES = 9;
const MAX_TAG_PACKETS = 1024;
const OTHER_CODECS = { Theora: '\x80theora', Speex: 'Speex   ', Dirac: 'BBCD', Kate: '\x80kate', PCM: 'PCM     ' };

/** All that reading a stream's packets needs. */
export interface StreamSetup {
  readonly codec: number;
  readonly format: Format;
  readonly sampleRate: number;
  readonly preSkipFrames: number;
  readonly vorbisModeFrames: readonly number[];
}

export function codecOf(firstPacket: Uint8Array): number {
  if (isVorbisHeader(firstPacket, VorbisHeaderType.IDENTIFICATION)) return OggCodec.VORBIS;
  if (hasText(firstPacket, 0, 'OpusHead')) return OggCodec.OPUS;
  return hasText(firstPacket, 0, FLAC_SIGNATURE) ? OggCodec.FLAC : OggCodec.NONE;
}

/** For a message about a stream that we do not read. */
export function nameOfOtherCodec(firstPacket: Uint8Array): string {
  const known = Object.entries(OTHER_CODECS).find(([, signature]) => hasText(firstPacket, 0, signature));
  return known?.[0] ?? 'an unknown codec';
}

/** Gathers the header packets of one stream. */
export class StreamHeaders {
  metadata: MediaMetadata = {};
  readonly #codec: number;
  #first: Uint8Array | undefined;
  #setup: StreamSetup | undefined;
  #tagPacketCount = 0;

  constructor(codec: number) {
    this.#codec = codec;
  }

  /** Known once enough headers have come. The comments may be lost. */
  get setup(): StreamSetup | undefined {
    return this.#setup;
  }

  add(packet: Uint8Array): void {
    if (!this.#first) {
      this.#first = packet.slice();
      this.#setup = this.#setUpFromFirst(packet);
    } else if (this.#codec === OggCodec.VORBIS && isVorbisHeader(packet, VorbisHeaderType.SETUP)) {
      this.#setup ??= setUpVorbis(this.#first, packet);
    } else if (this.#tagPacketCount++ < MAX_TAG_PACKETS) {
      this.metadata = mergeMetadata(this.metadata, this.#tagsOf(packet));
    }
  }

  #setUpFromFirst(packet: Uint8Array): StreamSetup | undefined {
    const codec = this.#codec;
    if (codecOf(packet) !== codec) throw malformedContainer('the first header of an Ogg stream is damaged');
    if (codec === OggCodec.VORBIS) return undefined;
    const common = { codec, vorbisModeFrames: [] };
    if (codec === OggCodec.OPUS) return { ...common, ...parseOpusHead(packet), sampleRate: OPUS_SAMPLE_RATE };
    const { format, sampleRate } = parseFlacStreamInfo(packet.subarray(FLAC_PREFIX_BYTES));
    return { ...common, format, sampleRate, preSkipFrames: 0 };
  }

  #tagsOf(packet: Uint8Array): MediaMetadata {
    if (this.#codec === OggCodec.FLAC) return metadataOfBlock(packet);
    if (hasText(packet, 0, OPUS_TAGS)) return parseVorbisComment(packet.subarray(OPUS_TAGS.length));
    const isComment = isVorbisHeader(packet, VorbisHeaderType.COMMENT);
    return isComment ? parseVorbisComment(packet.subarray(VORBIS_PREFIX_BYTES)) : {};
  }
}

function setUpVorbis(identification: Uint8Array, setup: Uint8Array): StreamSetup {
  const headers = parseVorbisHeaders(identification, setup);
  const { format, sampleRate, channelCount, shortBlockFrames, longBlockFrames } = headers;
  const flags = readLongBlockFlags(setup, channelCount);
  const vorbisModeFrames = flags.map((isLong) => (isLong ? longBlockFrames : shortBlockFrames));
  return { codec: OggCodec.VORBIS, format, sampleRate, preSkipFrames: 0, vorbisModeFrames };
}
