import { dataSourceFor } from '../../datasource/input-data-source.js';
import { Cancellation } from '../../model/cancellation.js';
import { definedFields } from '../../model/defined-fields.js';
import { blameItem, type PlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { MAX_SUBTITLE_BYTES } from '../../model/limits.js';
import { isUrl, nameOfInput } from '../../model/media-input.js';
import { MimeType } from '../../model/mime-types.js';
import { type Sample, SampleFlag } from '../../model/sample.js';
import type { SubtitleConfiguration } from '../../model/subtitle-configuration.js';
import type { SampleStream } from '../../queue/sample-stream.js';
import { loadResource } from '../manifest/manifest-loader.js';
import type { SourceContext } from '../media-source.js';

const NO_BYTES = new Uint8Array(0);

/** A subtitle file, which loads when it is first wanted, beside the media and never in its way. */
export class SubtitleFile {
  readonly format: Format;
  readonly name: string;
  readonly #configuration: SubtitleConfiguration;
  readonly #context: SourceContext;
  readonly #cancellation = new Cancellation();
  #isLoading = false;
  #bytes: Uint8Array | undefined;
  #error: PlaybackError | undefined;

  constructor(configuration: SubtitleConfiguration, context: SourceContext) {
    const { uri, language, label, mimeType, encoding, selectionFlags, roleFlags } = configuration;
    this.#configuration = configuration;
    this.#context = context;
    this.name = nameOfInput(uri);
    this.format = {
      ...definedFields({
        language,
        label,
        selectionFlags,
        roleFlags,
        textEncoding: encoding,
        containerMimeType: mimeType,
      }),
      sampleMimeType: MimeType.TEXT_UNKNOWN,
      subsampleOffsetUs: 0,
      isSideLoaded: true,
    };
  }

  get bytes(): Uint8Array | undefined {
    return this.#bytes;
  }

  get error(): PlaybackError | undefined {
    return this.#error;
  }

  /** Starts loading, unless that is done or under way. A file that has failed is tried again. */
  request(): void {
    if (!this.#bytes && !this.#isLoading) void this.#load();
  }

  release(): void {
    this.#cancellation.cancel();
  }

  async #load(): Promise<void> {
    const { uri, headers } = this.#configuration;
    const isUri = typeof uri === 'string' || isUrl(uri);
    const context = isUri
      ? this.#context
      : { clock: this.#context.clock, dataSourceFactory: () => dataSourceFor(uri, this.#context).source };
    this.#isLoading = true;
    this.#error = undefined;
    try {
      const options = {
        cancellation: this.#cancellation,
        dataType: 'media',
        maxBytes: MAX_SUBTITLE_BYTES,
        what: 'subtitles',
      } as const;
      const spec = { uri: isUri ? String(uri) : '', position: 0, headers };
      this.#bytes = (await loadResource(context, spec, options)).bytes;
    } catch (thrown) {
      this.#error = blameItem(this.name, thrown);
    }
    this.#isLoading = false;
    if (!this.#cancellation.isCancelled) this.#context.wake?.();
  }
}

/**
 * An empty sample at once, which tells the reader that a file is on its way, and then the whole file as one. Their time
 * is where the file's own times count from.
 */
export class SubtitleFileStream implements SampleStream {
  readonly #file: SubtitleFile;
  readonly #timeUs: number;
  #readCount = 0;

  constructor(file: SubtitleFile, timeUs: number) {
    this.#file = file;
    this.#timeUs = timeUs;
    file.request();
  }

  get isEnded(): boolean {
    return this.#readCount > 1 || this.error !== undefined;
  }

  get error(): PlaybackError | undefined {
    return this.#file.error;
  }

  peek(): Sample | undefined {
    const { bytes, format } = this.#file;
    const data = [NO_BYTES, bytes].at(this.#readCount);
    if (!data) return undefined;
    const flags = SampleFlag.KEY_FRAME;
    return {
      timeUs: this.#timeUs,
      flags,
      format,
      data,
      trimStartFrames: 0,
      trimEndFrames: 0,
      encryptionData: undefined,
    };
  }

  advance(): void {
    this.#readCount++;
  }

  rewind(): void {
    this.#readCount = 0;
  }
}
