import { ByteBuffer } from '../bits/byte-buffer';
import { CONFIG_EVENT } from '../extractors/elementary/elementary-reader';
import { Parser } from '../extractors/parser';
import { redirectEvents } from '../host/env';
import { HostSample, Track } from './track';

/** AssemblyScript has no closures. */
let listener: Demuxer | null = null;

function sendEventsTo(demuxer: Demuxer | null): void {
  listener = demuxer;
  if (!demuxer) redirectEvents(null);
  else redirectEvents((event, subject, data, sizeBytes) => listener!.onEvent(event, subject, data, sizeBytes));
}

/** Does for a host what src/extractors does for the library: it feeds a parser, and answers its events. */
export abstract class Demuxer {
  isEnded: bool = false;
  /** Whether any input has given a sample. */
  hasSamples: bool = false;
  /** What `reserve` last made room for, until it is fed. */
  reservedBytes: i32 = 0;
  protected readonly tracks: Track[] = [];
  /** What the parser left of earlier input. New input goes after it. */
  private readonly window: ByteBuffer = new ByteBuffer();
  private position: i64 = 0;
  private hasGarbage: bool = false;

  constructor(private readonly parser: Parser) {}

  /** Where the host writes up to `sizeBytes` of input. */
  reserve(sizeBytes: i32): usize {
    this.reservedBytes = sizeBytes;
    return this.window.reserve(this.window.sizeBytes + sizeBytes) + this.window.sizeBytes;
  }

  /** Preconditions: `sizeBytes <= reservedBytes`, and that of `collectGarbage` but for this call. */
  feed(sizeBytes: i32, isLast: bool): void {
    const window = this.window;
    window.sizeBytes += sizeBytes;
    sendEventsTo(this);
    const next = this.parser.parse(window.start, window.sizeBytes, this.position, isLast);
    sendEventsTo(null);
    // These parsers never ask for a position outside the window.
    const takenBytes = <i32>(next - this.position);
    window.sizeBytes -= takenBytes;
    memory.copy(window.start, window.start + takenBytes, window.sizeBytes);
    this.position = next;
    this.reservedBytes = 0;
    this.isEnded = isLast;
    if (this.nextTrack()) this.hasSamples = true;
    if (!this.hasGarbage) return;
    this.hasGarbage = false;
    this.dropSpentTracks();
    __collect();
  }

  /** Returns false if no sample is ready. */
  readInto(sample: HostSample): bool {
    const track = this.nextTrack();
    if (track) track.readInto(sample);
    return track != null;
  }

  dispose(): void {
    for (let i = 0; i < this.tracks.length; i++) this.tracks[i].queue.dispose();
  }

  onEvent(event: i32, subject: i32, data: usize, sizeBytes: i32): i32 {
    this.hasGarbage = true;
    if (event != CONFIG_EVENT) this.onContainerEvent(event, subject, data, sizeBytes);
    else {
      for (let i = 0; i < this.tracks.length; i++) {
        if (changetype<i32>(this.tracks[i].reader) == subject) this.tracks[i].onConfig(data, sizeBytes);
      }
    }
    return 1;
  }

  protected onContainerEvent(_event: i32, _subject: i32, _data: usize, _sizeBytes: i32): void {}

  private nextTrack(): Track | null {
    let next: Track | null = null;
    let sequence = Infinity;
    for (let i = 0; i < this.tracks.length; i++) {
      const track = this.tracks[i];
      if (track.nextSequence >= sequence) continue;
      next = track;
      sequence = track.nextSequence;
    }
    return next;
  }

  private dropSpentTracks(): void {
    const tracks = this.tracks;
    let keptCount = 0;
    for (let i = 0; i < tracks.length; i++) {
      const track = tracks[i];
      if (track.isEnded && track.nextSequence == Infinity) track.queue.dispose();
      else tracks[keptCount++] = track;
    }
    tracks.length = keptCount;
  }
}
