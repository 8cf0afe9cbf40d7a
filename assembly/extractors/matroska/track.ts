import { ByteBuffer } from '../../bits/byte-buffer';
import { SampleQueue } from '../../queue/sample-queue';
import { OggCodec, PacketDurations } from '../ogg/packet-durations';

export enum TrackKind {
  VIDEO,
  AUDIO,
  /** The host lays out its samples. */
  TEXT,
  OTHER,
}

const EARLY_FRAME_COUNT = 2;

/** What it takes to turn the blocks of one track into samples. */
export class Track {
  /** As blocks name it. 0 while the present segment lacks the track. */
  number: i64 = 0;
  nalLengthBytes: i32 = 0;
  sampleRate: f64 = 0;
  /** Of a frame whose block states no duration. 0 if it is not known. */
  frameUs: f64 = 0;
  /** For Opus and Vorbis, whose packets differ in length. */
  readonly packets: PacketDurations = new PacketDurations();
  readonly vorbisModeFrames: i32[] = [];
  /** What header stripping took from the start of each frame. */
  readonly strippedBytes: ByteBuffer = new ByteBuffer();
  earlyFramesLeft: i32 = EARLY_FRAME_COUNT;

  /** Frames start at whole steps from `originUs`, which is stored as `storedOriginUs`. A step of 0 is no grid. */
  stepUs: f64 = 0;
  originUs: f64 = 0;
  storedOriginUs: f64 = 0;

  /** For Vorbis: the sizes of the track's first block and of the one before the present packet's, or 0. */
  firstBlockFrames: i32 = 0;
  private priorBlockFrames: i32 = 0;

  /** The latest frame since the last move. */
  latestUs: f64 = -Infinity;
  latestDurationUs: f64 = 0;
  /** Of the cluster of the last key frame. */
  keyClusterPosition: i64 = -1;

  /** What surveys have found. */
  lastTimeUs: f64 = -Infinity;
  endUs: f64 = -Infinity;
  lastClusterPosition: i64 = -1;

  constructor(
    readonly index: i32,
    readonly kind: TrackKind,
    readonly queue: SampleQueue,
  ) {}

  configure(number: i64, nalLengthBytes: i32, sampleRate: f64, codec: OggCodec): void {
    this.number = number;
    this.nalLengthBytes = nalLengthBytes;
    this.sampleRate = sampleRate;
    this.earlyFramesLeft = EARLY_FRAME_COUNT;
    this.vorbisModeFrames.length = 0;
    this.packets.reset(codec);
  }

  /** The next packet does not follow the last. */
  forgetLastPacket(): void {
    this.packets.reset(this.packets.codec);
    for (let i = 0; i < this.vorbisModeFrames.length; i++) this.packets.addVorbisMode(this.vorbisModeFrames[i]);
  }

  /** Frames must come in order. The first of Vorbis gives no sound, and is allowed one step. */
  @inline durationUsOf(frame: usize, sizeBytes: i32): f64 {
    if (this.packets.codec == OggCodec.NONE || this.strippedBytes.sizeBytes) return this.frameUs;
    this.priorBlockFrames = this.packets.lastBlockFrames;
    const frames = this.packets.framesOf(frame, sizeBytes);
    return frames > 0 ? (frames * 1e6) / this.sampleRate : frames == 0 ? this.stepUs : this.frameUs;
  }

  /** Undoes the rounding of a stored time. One that is further than `toleranceUs` from the grid was not just rounded. */
  @inline snap(storedUs: f64, tickUs: f64, toleranceUs: f64): f64 {
    let stepUs = this.stepUs;
    if (stepUs == 0) return nearest(storedUs);
    let phaseUs: f64 = 0;
    if (stepUs <= tickUs && this.firstBlockFrames && this.priorBlockFrames) {
      // Ticks cannot tell such steps apart. But Vorbis blocks meet at every other step, and a packet's sound starts a
      // quarter of the prior block before they do.
      phaseUs = (<f64>((this.firstBlockFrames - this.priorBlockFrames) >> 2) * 1e6) / this.sampleRate;
      stepUs *= 2;
    }
    const timeUs = this.originUs + phaseUs + nearest((storedUs - this.storedOriginUs - phaseUs) / stepUs) * stepUs;
    return nearest(abs(timeUs - storedUs) <= toleranceUs ? timeUs : storedUs);
  }

  /** For the last frame of a block. One of unknown length is taken to last as long as the one before it. */
  @inline noteBlock(timeUs: f64, durationUs: f64, paddingUs: f64): void {
    if (timeUs < this.latestUs) return;
    if (durationUs == 0 && this.latestUs > -Infinity) durationUs = timeUs - this.latestUs;
    this.latestUs = timeUs;
    this.latestDurationUs = max(0, durationUs - paddingUs);
  }

  /** Follows `noteBlock` in a survey. */
  noteEnd(): void {
    if (this.latestUs < this.lastTimeUs) return;
    this.lastTimeUs = this.latestUs;
    this.endUs = this.latestUs + this.latestDurationUs;
  }
}
