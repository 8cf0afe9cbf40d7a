import { emit } from '../../host/env';
import { SampleQueue } from '../../queue/sample-queue';
import { KEY_FRAME } from '../../queue/sample-ring';
import { NOT_SOUND, OggCodec, PacketDurations } from './packet-durations';
import { MAX_PACKETS_PER_PAGE, PagePackets } from './page-packets';
import { OggEvent, Page, PageFlag, PageParser } from './page-parser';

const US_PER_SECOND: f64 = 1e6;

const enum Phase {
  HEADERS,
  /** After a seek: packets are dropped until a page ends with all that timing the next one needs. */
  JOINING,
  SOUND,
}

/**
 * Turns the stream that the host selects into samples. Each page is timed back from its own granule position, so that a
 * packet has the same time however it is reached. The last page is timed on from the one before, and trims the rest.
 */
export class OggParser extends PageParser {
  readonly durations: PacketDurations = new PacketDurations();
  /** Where the next packet starts, as a granule position. */
  nextGranule: f64 = 0;
  /** Of the page on which the stream's first packet of sound began. */
  soundPosition: i64 = 0;
  /** Of the first page of the latest link. */
  linkPosition: i64 = 0;
  /** The end of what is heard of the samples so far. */
  endTimeUs: f64 = 0;

  private readonly packets: PagePackets = new PagePackets();
  private readonly packetFrames: StaticArray<i32> = new StaticArray<i32>(MAX_PACKETS_PER_PAGE);
  private phase: Phase = Phase.HEADERS;
  private serial: i32 = 0;
  private isAmongFirstPages: bool = false;
  /** The granule position `zeroGranule` lies at `zeroTimeUs`. Frames before it are trimmed. */
  private zeroGranule: f64 = 0;
  private zeroTimeUs: f64 = 0;
  private sampleRate: f64 = 1;

  /** Without a queue, packets are only timed. A gap of more than `maxGapUs` is closed. */
  constructor(
    private readonly queue: SampleQueue | null,
    private readonly maxGapUs: f64,
  ) {
    super();
  }

  select(serial: i32, codec: OggCodec, isJoining: bool): void {
    this.serial = serial;
    this.phase = isJoining ? Phase.JOINING : Phase.HEADERS;
    this.durations.reset(codec);
    this.packets.reset();
    this.isAmongFirstPages = false;
  }

  setClock(zeroGranule: f64, zeroTimeUs: f64, sampleRate: f64): void {
    this.zeroGranule = zeroGranule;
    this.zeroTimeUs = this.endTimeUs = zeroTimeUs;
    this.sampleRate = sampleRate;
  }

  protected takePage(page: Page, end: usize, position: i64): bool {
    const isFirstPage = (page.flags & PageFlag.BEGINS_STREAM) != 0;
    if (isFirstPage) {
      if (!this.isAmongFirstPages) this.linkPosition = position;
      emit(this.isAmongFirstPages ? OggEvent.STREAM : OggEvent.LINK, page.serial, page.body, <i32>(end - page.body));
    }
    this.isAmongFirstPages = isFirstPage;
    if (page.serial != this.serial || this.durations.codec == OggCodec.NONE) return true;

    this.packets.split(page, position);
    const pageFrames = this.measurePackets();
    if (this.phase == Phase.JOINING) this.join(page);
    else if (pageFrames != NOT_SOUND) this.takeSound(page, pageFrames);
    return true;
  }

  /** Returns their frames in all, or NOT_SOUND. */
  private measurePackets(): i32 {
    const packets = this.packets;
    let pageFrames = NOT_SOUND;
    for (let index = 0; index < packets.count; index++) {
      const frames = this.durations.framesOf(packets.starts[index], packets.sizesBytes[index]);
      this.packetFrames[index] = frames;
      if (frames != NOT_SOUND) pageFrames = max(pageFrames, 0) + frames;
      else if (this.phase == Phase.HEADERS) emit(OggEvent.HEADER, 0, packets.starts[index], packets.sizesBytes[index]);
    }
    return pageFrames;
  }

  private join(page: Page): void {
    if (page.granule <= 0) return;
    this.moveTo(page.granule);
    if (this.durations.isPrimed) this.phase = Phase.SOUND;
  }

  private takeSound(page: Page, pageFrames: i32): void {
    const granule = page.granule;
    const isLastPage = (page.flags & PageFlag.ENDS_STREAM) != 0;
    const statedStart = granule - pageFrames;
    if (this.phase == Phase.HEADERS) {
      // A count that falls short trims the start, unless this page is also the last (Vorbis I section A.2).
      this.nextGranule = granule <= 0 || (isLastPage && statedStart < 0) ? 0 : statedStart;
      this.soundPosition = this.packets.firstPosition;
      this.phase = Phase.SOUND;
      emit(OggEvent.SOUND, 0, 0, 0);
      if (this.durations.codec == OggCodec.NONE) return;
    } else if (!isLastPage || statedStart > this.nextGranule) this.follow(granule, statedStart);
    this.writePackets(isLastPage && granule > 0 && granule >= this.nextGranule ? granule : Infinity);
  }

  /** Where granule positions stand still, go back or leap, times go on. */
  private follow(granule: f64, statedStart: f64): void {
    if (granule <= 0) return;
    const gapFrames = statedStart - this.nextGranule;
    const isLeap = gapFrames * US_PER_SECOND > this.maxGapUs * this.sampleRate;
    if (granule <= this.nextGranule || isLeap) this.zeroGranule += gapFrames;
    this.nextGranule = statedStart;
  }

  private writePackets(endGranule: f64): void {
    const queue = this.queue;
    const packets = this.packets;
    let start = this.nextGranule;
    for (let index = 0; index < packets.count; index++) {
      const frames = this.packetFrames[index];
      if (frames == NOT_SOUND) continue;
      if (queue) {
        queue.trimStartFrames = <i32>min(max(this.zeroGranule - start, 0), <f64>frames);
        queue.trimEndFrames = <i32>min(max(start + frames - endGranule, 0), <f64>frames);
        const timeUs = nearest(this.timeOf(min(start, endGranule)));
        queue.write(timeUs, KEY_FRAME, packets.starts[index], packets.sizesBytes[index]);
      }
      start += frames;
    }
    this.moveTo(min(start, endGranule));
  }

  private moveTo(granule: f64): void {
    this.nextGranule = granule;
    this.endTimeUs = this.timeOf(granule);
  }

  private timeOf(granule: f64): f64 {
    return this.zeroTimeUs + (max(granule - this.zeroGranule, 0) * US_PER_SECOND) / this.sampleRate;
  }
}
