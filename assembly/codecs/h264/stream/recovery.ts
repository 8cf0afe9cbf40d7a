import { BitReader } from '../../../bits/bit-reader';
import { SeiMessages } from '../../../extractors/elementary/video/sei-messages';
import { Slice, SliceType } from './slice';
import { readUnsigned } from './syntax';

const RECOVERY_POINT = 6;
const MESSAGE_BYTES = 8;
/** With the room that a `BitReader` wants behind it. */
const message = memory.data(2 * MESSAGE_BYTES);

/** Tells where decoding can start, and which pictures from there on are whole, ITU-T H.264 clause D.2.8. */
export class Recovery {
  /** Whether a recovery point message has come for the next picture. */
  isAnnounced: bool = false;
  private announcedFrameCount: i32 = 0;
  private isRecovered: bool = false;
  private startFrameNumber: i32 = 0;
  private frameCount: i32 = 0;
  private firstWholePoc: i32 = 0;
  private readonly messages: SeiMessages = new SeiMessages();
  private readonly bits: BitReader = new BitReader();

  readMessages(payload: usize, sizeBytes: i32): void {
    const messages = this.messages;
    messages.reset(payload, sizeBytes);
    while (messages.next()) {
      if (messages.type != RECOVERY_POINT) continue;
      this.bits.reset(message, messages.readPayload(message, MESSAGE_BYTES));
      this.announcedFrameCount = readUnsigned(this.bits);
      this.isAnnounced = !this.bits.isOverrun;
    }
  }

  /** Many streams mark their entry points with nothing but an intra picture. */
  canStartAt(slice: Slice): bool {
    return this.isAnnounced || slice.type == SliceType.I;
  }

  startAt(slice: Slice): void {
    const maxFrameCount = (1 << slice.sps.frameNumberBits) - 1;
    this.startFrameNumber = slice.frameNumber;
    this.frameCount = this.isAnnounced ? min(this.announcedFrameCount, maxFrameCount) : 0;
    this.isRecovered = false;
    if (slice.isIdr) this.complete();
  }

  /** No picture from here on refers to one before. */
  complete(): void {
    this.isRecovered = true;
    this.firstWholePoc = i32.MIN_VALUE;
  }

  /** Takes the first slice of each picture, and tells whether all that the picture depends on was decoded. */
  admits(slice: Slice, poc: i32): bool {
    this.isAnnounced = false;
    const frameCount = (slice.frameNumber - this.startFrameNumber) & ((1 << slice.sps.frameNumberBits) - 1);
    if (!this.isRecovered && frameCount >= this.frameCount) {
      this.isRecovered = true;
      this.firstWholePoc = poc;
    }
    // Leading pictures come before the next intra picture. Later ones must not hang on a count that damage may upset.
    if (this.isRecovered && slice.type == SliceType.I && poc > this.firstWholePoc) this.complete();
    return this.isRecovered && poc >= this.firstWholePoc;
  }
}
