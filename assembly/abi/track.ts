import { ElementaryReader } from '../extractors/elementary/elementary-reader';
import { PesReader } from '../extractors/ts/pes-reader';
import { SampleQueue } from '../queue/sample-queue';
import { KEY_FRAME } from '../queue/sample-ring';
import { Codec, createReader, describe, StreamFormat } from './codecs';

const NEW_FORMAT = 2;

/** What `exo_read` points to. The layout is part of the stable ABI: add fields only at the end. */
@unmanaged
export class HostSample {
  timeUs: f64;
  trackId: i32;
  flags: i32;
  data: usize;
  sizeBytes: i32;
  codec: Codec;
  config: usize;
  configBytes: i32;
}

/** One elementary stream: its reader, and the samples and formats that the host has yet to read. */
export class Track {
  readonly queue: SampleQueue;
  readonly reader: ElementaryReader;
  /** In a transport stream, for as long as the program has this track. */
  pes: PesReader | null = null;
  /** Whether no more samples will come. */
  isEnded: bool = false;
  /** From that of the sample that was read last. */
  private readonly formats: StreamFormat[] = [];
  private lastRead: StreamFormat | null = null;

  constructor(
    readonly id: i32,
    readonly codec: Codec,
  ) {
    const queue = new SampleQueue();
    this.queue = queue;
    this.reader = createReader(codec, queue);
  }

  /** The place of the next sample in the container's order, or `Infinity` if there is none. */
  get nextSequence(): f64 {
    const queue = this.queue;
    return queue.readIndex < queue.ring.endIndex ? queue.ring.at(queue.readIndex).sequence : Infinity;
  }

  onConfig(reported: usize, sizeBytes: i32): void {
    const format = describe(this.codec, reported, sizeBytes);
    if (this.nextSequence == Infinity) this.formats.length = 0;
    format.id = ++this.queue.formatId;
    this.formats.push(format);
    this.reader.frameDurationUs = format.frameDurationUs;
  }

  /** Frees the sample before. Precondition: there is a next one. */
  readInto(sample: HostSample): void {
    const queue = this.queue;
    queue.discardBefore(queue.readIndex);
    const record = queue.ring.at(queue.readIndex++);
    while (this.formats[0].id != record.formatId) this.formats.shift();
    const format = this.formats[0];
    const last = this.lastRead;
    const isNew = last == null || (last != format && !last.isSameAs(format));
    this.lastRead = format;

    sample.timeUs = record.timeUs;
    sample.trackId = this.id;
    sample.flags = (record.flags & KEY_FRAME) | (isNew ? NEW_FORMAT : 0);
    sample.data = record.data;
    sample.sizeBytes = record.sizeBytes;
    sample.codec = format.codec;
    sample.config = changetype<usize>(format.config);
    sample.configBytes = format.config.length;
  }
}
