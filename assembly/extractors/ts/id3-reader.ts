import { MAX_SAMPLE_BYTES } from '../../queue/sample-queue';
import { KEY_FRAME } from '../../queue/sample-ring';
import { ElementaryReader } from '../elementary/elementary-reader';
import { DATA_ALIGNED, HAS_TIME } from '../elementary/packet-stamps';
import { StreamTags, tagHeaderBytesAt } from '../elementary/stream-tags';

const ID3_HEADER_BYTES = 10;

const tags = new StreamTags();

/** A sample is a whole ID3 tag, at the time of the packet in which it starts. It may go on in later ones. */
export class Id3Reader extends ElementaryReader {
  private hasTime: bool = false;
  private timeUs: f64 = 0;

  startPacket(timeUs: f64, flags: i32): void {
    if (flags & DATA_ALIGNED && flags & HAS_TIME) this.skip(this.data.pendingBytes);
    super.startPacket(timeUs, flags);
  }

  parse(_isEnd: bool): void {
    const data = this.data;
    while (data.pendingBytes >= ID3_HEADER_BYTES) {
      if (this.stamps.hasUpTo(this.position)) {
        this.timeUs = this.stamps.takeUpTo(this.position).timeUs;
        this.hasTime = true;
      }
      const isTag =
        tagHeaderBytesAt(data.pendingStart, false) == ID3_HEADER_BYTES &&
        tags.tryOpen(data.pendingStart, data.pendingBytes);
      if (!this.hasTime || !isTag || tags.leftBytes > MAX_SAMPLE_BYTES) this.skip(1);
      else if (data.pendingBytes >= tags.leftBytes) this.commit(this.timeUs, KEY_FRAME, tags.leftBytes);
      else return;
    }
  }

  reset(): void {
    super.reset();
    this.hasTime = false;
  }
}
