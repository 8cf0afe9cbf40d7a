// SimpleBlock and BlockGroup, RFC 9559 section 10.
import { loadU16 } from '../../bits/big-endian';
import { ByteBuffer } from '../../bits/byte-buffer';
import { emit } from '../../host/env';
import { KEY_FRAME } from '../../queue/sample-ring';
import { appendWithStartCodes } from '../length-prefixed-units';
import {
  BLOCK,
  BLOCK_DURATION,
  DISCARD_PADDING,
  ElementHeader,
  HeaderResult,
  MAX_INTEGER_BYTES,
  REFERENCE_BLOCK,
  signedValue,
  unsignedValue,
  vintBytes,
  vintValue,
} from './ebml';
import { MatroskaEvent } from './events';
import { Lace } from './lacing';
import { Track, TrackKind } from './track';

/** The time and the flags, after the track's number. */
const FIXED_HEADER_BYTES = 3;
const KEY_FLAG = 0x80;
/** A writer may round a time twice: once by itself, and once in the shift that makes it start at zero. */
const SNAP_TICKS: f64 = 1.5;
const MAX_SNAP_US: f64 = 1500;
const MAX_STEP_BACK_US: f64 = 1_000_000;
const MAX_TRIM_FRAMES: f64 = 1_048_576;

/**
 * Writes the frames of whole blocks to their queues. A malformed block is passed over.
 * Precondition for each block: it has at most MAX_SAMPLE_BYTES, and PADDING_BYTES after it may be read.
 */
export class BlockReader {
  readonly tracks: Track[] = [];
  tickUs: f64 = 1000;
  /** Is added to the times of blocks. While it is NaN, the next cluster is reported for the host to set it. */
  offsetUs: f64 = 0;
  clusterPosition: i64 = 0;
  clusterTicks: f64 = 0;
  isStopped: bool = false;
  /** Of what the present event is about. A duration of 0 is not known. */
  timeUs: f64 = 0;
  durationUs: f64 = 0;

  /** A survey writes no samples, and reports where they are. */
  private isSurveying: bool = false;
  private hasJumped: bool = false;
  private header: ElementHeader = new ElementHeader();
  private lace: Lace = new Lace();
  private restored: ByteBuffer = new ByteBuffer();

  restart(hasJumped: bool, isSurveying: bool): void {
    this.hasJumped = hasJumped && !isSurveying;
    this.isSurveying = isSurveying;
    for (let i = 0; i < this.tracks.length; i++) {
      this.tracks[i].forgetLastPacket();
      this.tracks[i].lastClusterPosition = this.tracks[i].keyClusterPosition = -1;
    }
  }

  /** Where the blocks since the last move end. */
  get reachUs(): f64 {
    let reachUs: f64 = -Infinity;
    for (let i = 0; i < this.tracks.length; i++) {
      const track = this.tracks[i];
      if (track.kind <= TrackKind.AUDIO) reachUs = max(reachUs, track.latestUs + track.latestDurationUs);
    }
    return reachUs;
  }

  startCluster(ticks: f64): void {
    this.clusterTicks = ticks;
    this.timeUs = ticks * this.tickUs;
    if (this.isSurveying || isNaN(this.offsetUs)) this.report(MatroskaEvent.CLUSTER, 0, 0, 0);
  }

  @inline readSimpleBlock(at: usize, end: usize): void {
    this.readBlock(at, end, (load<u8>(at + vintBytes(at), 2) & KEY_FLAG) != 0, 0, 0);
  }

  readGroup(at: usize, end: usize): void {
    const header = this.header;
    let block: usize = 0;
    let blockEnd: usize = 0;
    let isKeyFrame = true;
    let durationUs: f64 = 0;
    let paddingUs: f64 = 0;
    while (header.read(at, end) == HeaderResult.WHOLE) {
      const body = at + header.headerBytes;
      if (header.bodyBytes > <i64>(end - body)) break;
      const sizeBytes = <i32>header.bodyBytes;
      at = body + sizeBytes;
      if (header.id == BLOCK) {
        block = body;
        blockEnd = at;
      } else if (header.id == REFERENCE_BLOCK) isKeyFrame = false;
      else if (sizeBytes > MAX_INTEGER_BYTES) continue;
      else if (header.id == BLOCK_DURATION) durationUs = <f64>unsignedValue(body, sizeBytes) * this.tickUs;
      else if (header.id == DISCARD_PADDING) paddingUs = <f64>signedValue(body, sizeBytes) / 1000;
    }
    if (block) this.readBlock(block, blockEnd, isKeyFrame, durationUs, paddingUs);
  }

  private readBlock(at: usize, end: usize, isKeyFrame: bool, blockUs: f64, paddingUs: f64): void {
    const numberBytes = vintBytes(at);
    const payload = at + numberBytes + FIXED_HEADER_BYTES;
    if (numberBytes > MAX_INTEGER_BYTES || payload > end) return;
    const track = this.trackOf(vintValue(at, numberBytes));
    const lace = this.lace;
    if (!track || !lace.read((load<u8>(payload - 1) >> 1) & 3, payload, end)) return;

    let timeUs = (this.clusterTicks + <f64>(<i16>loadU16(at + numberBytes))) * this.tickUs;
    isKeyFrame = isKeyFrame || track.kind != TrackKind.VIDEO;
    if (isKeyFrame && track.keyClusterPosition != this.clusterPosition) this.checkClock(track, timeUs);
    // A Vorbis packet's length depends on the one before, so the first lace after a jump cannot be timed.
    const isTimed = !this.hasJumped || lace.count == 1 || track.packets.isPrimed;
    let frame = lace.start;
    for (let i = 0; i < lace.count; i++) {
      const sizeBytes = lace.frameBytes(i);
      const frameUs = track.durationUsOf(frame, sizeBytes);
      this.timeUs = timeUs;
      // A stated duration may or may not allow for padding.
      this.durationUs = blockUs > 0 && (paddingUs <= 0 || frameUs == 0) ? blockUs / lace.count : frameUs;
      // Padding is at the end of the block, or at its start if it is negative.
      const isPadded = i == (paddingUs < 0 ? 0 : lace.count - 1);
      if (sizeBytes > 0 && isTimed) this.readFrame(track, frame, sizeBytes, isKeyFrame, isPadded ? paddingUs : 0);
      else this.timeUs += this.offsetUs;
      frame += sizeBytes;
      timeUs += frameUs;
    }
    track.noteBlock(this.timeUs, this.durationUs, max(0, paddingUs));
    if (this.isSurveying) this.survey(track, isKeyFrame);
  }

  /** For a track's first key frame in a cluster. The cluster's own time also goes back where tracks are stored apart. */
  private checkClock(track: Track, storedUs: f64): void {
    track.keyClusterPosition = this.clusterPosition;
    if (track.kind > TrackKind.AUDIO || !(storedUs + this.offsetUs < track.latestUs - MAX_STEP_BACK_US)) return;
    this.timeUs = storedUs;
    this.report(MatroskaEvent.CLOCK_RESET, track.index, 0, 0);
  }

  @inline private trackOf(number: i64): Track | null {
    const tracks = this.tracks;
    for (let i = 0; i < tracks.length; i++) {
      const track = unchecked(tracks[i]);
      if (track.number == number) return number ? track : null;
    }
    return null;
  }

  @inline private readFrame(track: Track, frame: usize, sizeBytes: i32, isKeyFrame: bool, paddingUs: f64): void {
    const stripped = track.strippedBytes;
    if (stripped.sizeBytes) {
      const restored = this.restored;
      restored.sizeBytes = 0;
      restored.append(stripped.start, stripped.sizeBytes);
      restored.append(frame, sizeBytes);
      frame = restored.start;
      sizeBytes = restored.sizeBytes;
    }
    if (track.earlyFramesLeft > 0) {
      track.earlyFramesLeft--;
      if (this.isSurveying && !track.firstBlockFrames) track.firstBlockFrames = track.packets.lastBlockFrames;
      this.report(MatroskaEvent.EARLY_FRAME, track.index, frame, sizeBytes);
    }
    // Only now, since the times of the early frames place the grid.
    this.timeUs = track.snap(this.timeUs, this.tickUs, min(SNAP_TICKS * this.tickUs, MAX_SNAP_US)) + this.offsetUs;
    const queue = track.queue;
    if (this.isSurveying || !queue.isEnabled) return;
    if (track.kind == TrackKind.TEXT) return this.report(MatroskaEvent.TEXT_FRAME, track.index, frame, sizeBytes);
    if (paddingUs != 0) {
      const trimFrames = <i32>min(nearest((abs(paddingUs) * track.sampleRate) / 1e6), MAX_TRIM_FRAMES);
      if (paddingUs > 0) queue.trimEndFrames = trimFrames;
      else queue.trimStartFrames = trimFrames;
    }
    if (track.nalLengthBytes) sizeBytes = appendWithStartCodes(queue.data, frame, sizeBytes, track.nalLengthBytes);
    else queue.data.append(frame, sizeBytes);
    queue.commit(this.timeUs, isKeyFrame ? KEY_FRAME : 0, sizeBytes);
  }

  private survey(track: Track, isKeyFrame: bool): void {
    track.noteEnd();
    const isNews = track.kind == TrackKind.VIDEO || track.lastClusterPosition != this.clusterPosition;
    track.lastClusterPosition = this.clusterPosition;
    if (isKeyFrame && isNews) this.report(MatroskaEvent.KEY_FRAME, track.index, 0, 0);
  }

  private report(event: MatroskaEvent, subject: i32, data: usize, sizeBytes: i32): void {
    if (emit(event, subject, data, sizeBytes)) this.isStopped = true;
  }
}
