import { ByteBuffer } from '../../bits/byte-buffer';
import { emit } from '../../host/env';
import { Resource } from '../../host/resources';
import { SampleData } from '../../queue/sample-data';
import { SampleQueue } from '../../queue/sample-queue';
import { HAS_TIME, PacketStamps } from './packet-stamps';

/** Its subject is the reader, and its data a codec configuration. A parser that drives readers numbers from 1. */
export const CONFIG_EVENT = 0;

/**
 * Cuts an elementary stream into samples. The container appends the stream to the queue's pending bytes and calls
 * `parse`, which commits or skips them where they lie, so that payload is copied once.
 */
export abstract class ElementaryReader extends Resource {
  /** Set by the host with each format, for codecs whose frames do not tell. Zero where nothing does. */
  frameDurationUs: f64 = 0;
  /** The earliest time of any sample. It outlasts `reset`: the container clears it when it seeks. */
  earliestTimeUs: f64 = Infinity;
  /** Of the first pending byte, in the elementary stream. */
  protected position: i64 = 0;
  protected readonly stamps: PacketStamps = new PacketStamps();
  private readonly config: ByteBuffer = new ByteBuffer();
  private configAnswer: i32 = 0;

  constructor(readonly queue: SampleQueue) {
    super();
  }

  /** Takes what it can of the pending bytes. With `isEnd` they end at a sample's end, and `reset` follows. */
  abstract parse(isEnd: bool): void;

  /** A PES packet starts after the pending bytes, which have been parsed. */
  startPacket(timeUs: f64, flags: i32): void {
    if (flags & HAS_TIME) this.stamps.push(this.position + this.data.pendingBytes, timeUs, flags);
  }

  /** The pending bytes, which have been parsed, end a PES packet that is whole. */
  endPacket(): void {}

  /** The next bytes do not follow the last: drops what is pending. The configuration stays. */
  reset(): void {
    this.data.discardPending();
    this.stamps.clear();
  }

  /** Before the `reset` at the end of an input: keeps a frame that is cut short, and says whether there is one. */
  holdCutFrame(): bool {
    return false;
  }

  /** After a `reset`: the next bytes may be the rest of the frame that is held. */
  resumeCutFrame(): void {}

  /** Where the samples so far end, if the reader counts their durations. Otherwise `-Infinity`. */
  endTimeUs(): f64 {
    return -Infinity;
  }

  /** Whether the container must pass the bytes on. */
  wantsPayload(): bool {
    return this.queue.isEnabled;
  }

  @inline protected get data(): SampleData {
    return this.queue.data;
  }

  /** Precondition: `sizeBytes` are pending. */
  protected commit(timeUs: f64, flags: i32, sizeBytes: i32): void {
    this.queue.commit(nearest(timeUs), flags, sizeBytes);
    this.earliestTimeUs = min(this.earliestTimeUs, nearest(timeUs));
    this.position += sizeBytes;
  }

  /** Precondition: `sizeBytes` are pending. */
  @inline protected skip(sizeBytes: i32): void {
    this.data.skip(sizeBytes);
    this.position += sizeBytes;
  }

  /**
   * Has the host make a format of a configuration, unless it equals the last. The answer is 0 if it is malformed, and
   * otherwise positive: see `describe` in src/extractors/elementary/elementary-track.ts.
   */
  protected reportConfig(source: usize, sizeBytes: i32): i32 {
    const config = this.config;
    if (sizeBytes != config.sizeBytes || memory.compare(source, config.start, sizeBytes) != 0) {
      config.sizeBytes = 0;
      config.append(source, sizeBytes);
      this.configAnswer = emit(CONFIG_EVENT, changetype<i32>(this), config.start, sizeBytes);
    }
    return this.configAnswer;
  }
}
