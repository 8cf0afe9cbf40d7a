// Streams that are taken one PES packet at a time.
import { loadU16 } from '../../bits/big-endian';
import { emit } from '../../host/env';
import { MAX_SAMPLE_BYTES, SampleQueue } from '../../queue/sample-queue';
import { KEY_FRAME } from '../../queue/sample-ring';
import { ElementaryReader } from '../elementary/elementary-reader';
import { HAS_TIME } from '../elementary/packet-stamps';
import { TsEvent } from './events';

/** data_identifier and subtitle_stream_id, ETSI EN 300 743 clause 7.1. */
const SUBTITLE_PREFIX = 0x2000;
const SUBTITLE_PREFIX_BYTES = 2;

abstract class PacketReader extends ElementaryReader {
  /** Of the present packet. */
  timeUs: f64 = 0;
  flags: i32 = 0;
  private isInPacket: bool = false;

  /** Its payload is the pending bytes. What is left of them is dropped. */
  protected abstract readPacket(): void;

  startPacket(timeUs: f64, flags: i32): void {
    this.data.discardPending();
    this.timeUs = timeUs;
    this.flags = flags;
    this.isInPacket = true;
  }

  parse(isEnd: bool): void {
    if (!this.isInPacket || this.data.pendingBytes > MAX_SAMPLE_BYTES) this.reset();
    else if (isEnd) this.endPacket();
  }

  endPacket(): void {
    if (this.isInPacket) this.readPacket();
    this.reset();
  }

  reset(): void {
    super.reset();
    this.isInPacket = false;
  }
}

/** A sample is the segments of one packet. */
export class DvbSubtitleReader extends PacketReader {
  /** A stream may hold several pages. Each has a track with all the data. */
  readonly otherQueues: SampleQueue[] = [];

  wantsPayload(): bool {
    return true;
  }

  protected readPacket(): void {
    const data = this.data;
    const hasSegments = data.pendingBytes > SUBTITLE_PREFIX_BYTES && loadU16(data.pendingStart) == SUBTITLE_PREFIX;
    if (!hasSegments || !(this.flags & HAS_TIME)) return;
    this.skip(SUBTITLE_PREFIX_BYTES);
    for (let i = 0; i < this.otherQueues.length; i++) {
      this.otherQueues[i].write(this.timeUs, KEY_FRAME, data.pendingStart, data.pendingBytes);
    }
    this.commit(this.timeUs, KEY_FRAME, data.pendingBytes);
  }
}

/** Hands each packet to the host. Its queue only gathers the bytes. */
export class HostPacketReader extends PacketReader {
  wantsPayload(): bool {
    return true;
  }

  protected readPacket(): void {
    emit(TsEvent.Payload, changetype<i32>(this), this.data.pendingStart, this.data.pendingBytes);
  }
}
