import { isDense } from '../../model/format.js';
import type { ElementaryCodec } from '../elementary/elementary-track.js';
import type { ExtractorInput } from '../extractor.js';
import { handlerFeed } from './data-feeds.js';
import type { TsExtractorOptions } from './options.js';
import type { ElementaryStream, ProgramMap } from './program-tables.js';
import type * as RareCodecs from './rare-codecs.js';
import { Kind, kindOf, type StreamKind } from './stream-types.js';

export interface ListedStream extends ElementaryStream {
  readonly kind: StreamKind;
}

/** Says which streams of a program make tracks, and what reads them. All passes over an input share one. */
export class StreamList {
  readonly mode: TsExtractorOptions['mode'];
  readonly captionFormats: TsExtractorOptions['captionFormats'];
  readonly #factory: TsExtractorOptions['payloadReaderFactory'];
  /** By PID. A stream keeps its reader for as long as it keeps its kind. */
  readonly #userKinds = new Map<number, { streamType: number; kind: StreamKind }>();
  readonly #identifiedKinds = new Map<number, StreamKind | undefined>();
  #rareCodecs: typeof RareCodecs | undefined;

  constructor({ mode, captionFormats, payloadReaderFactory }: TsExtractorOptions) {
    this.mode = mode;
    this.captionFormats = captionFormats;
    this.#factory = payloadReaderFactory;
  }

  /** Streams on `reservedPids` are left out, and in HLS all but the first of each kind. */
  streamsOf(program: ProgramMap, reservedPids?: ReadonlySet<number>): ListedStream[] {
    const usedPids = new Set(reservedPids);
    const usedKinds = new Set<StreamKind>();
    return program.streams.flatMap((stream) => {
      const kind = this.#kindOf(stream, program);
      if (!kind || usedPids.has(stream.pid) || (this.mode === 'hls' && usedKinds.has(kind))) return [];
      usedPids.add(stream.pid);
      usedKinds.add(kind);
      return [{ ...stream, kind }];
    });
  }

  /** Looks into the streams whose codec the map does not name. */
  async identifyStreams(input: ExtractorInput, program: ProgramMap): Promise<void> {
    for (const { pid, kind } of this.streamsOf(program)) {
      if (kind !== Kind.UNNAMED_AUDIO || this.#identifiedKinds.has(pid)) continue;
      const { identifyAudio } = await import('./unnamed-audio.js');
      input.seek(0);
      const name = await identifyAudio(input, pid);
      this.#identifiedKinds.set(pid, name && Kind[name]);
    }
  }

  /** Whether `loadRareCodecs` must come before the streams of `program` are read. */
  lacksCodecFor(program: ProgramMap): boolean {
    return !this.#rareCodecs && program.streams.some((stream) => typeof kindOf(stream, program)?.codec === 'string');
  }

  async loadRareCodecs(): Promise<void> {
    this.#rareCodecs ??= await import('./rare-codecs.js');
  }

  codecOf({ codec }: StreamKind): ElementaryCodec | undefined {
    return typeof codec === 'string' ? this.#rareCodecs?.[codec] : codec;
  }

  hasMedia(program: ProgramMap): boolean {
    return this.streamsOf(program).some(({ kind }) => isDense(kind.type));
  }

  /** The tracks to keep free for later maps: in HLS, any segment may bring the first ID3 tag. */
  spareKindsFor(streams: readonly ListedStream[]): StreamKind[] {
    return this.mode === 'hls' && !streams.some(({ kind }) => kind === Kind.ID3) ? [Kind.ID3] : [];
  }

  #kindOf(stream: ElementaryStream, program: ProgramMap): StreamKind | undefined {
    const handler = this.#factory?.(stream);
    if (handler === undefined) {
      const kind = kindOf(stream, program);
      return kind === Kind.UNNAMED_AUDIO ? (this.#identifiedKinds.get(stream.pid) ?? kind) : kind;
    }
    if (handler === null) return undefined;
    const known = this.#userKinds.get(stream.pid);
    if (known?.streamType === stream.streamType) return known.kind;
    const kind: StreamKind = {
      type: handler.trackType,
      sampleMimeType: 'application/octet-stream',
      feed: (context) => handlerFeed(context, handler),
      hasSections: handler.framing === 'sections',
    };
    this.#userKinds.set(stream.pid, { streamType: stream.streamType, kind });
    return kind;
  }
}
