// The program association and program map tables, ITU-T H.222.0 clauses 2.4.4.3 and 2.4.4.8.
import { loadU16, loadU32 } from '../bits/big-endian';
import { TsEvent } from '../extractors/ts/events';
import { PesReader } from '../extractors/ts/pes-reader';
import { TableReader } from '../extractors/ts/section-reader';
import { TimestampAdjuster } from '../extractors/ts/timestamp-adjuster';
import { TsParser } from '../extractors/ts/ts-parser';
import { Codec } from './codecs';
import { Demuxer } from './demuxer';
import { Track } from './track';

const PAT_PID = 0;
const PAT_ID = 0;
const PMT_ID = 2;
const SECTION_HEADER_BYTES = 8;
const PROGRAM_BYTES = 4;
const MAP_HEADER_BYTES = 4;
const STREAM_HEADER_BYTES = 5;
const PID_MASK = 0x1fff;
const LENGTH_MASK = 0xfff;
const PRIVATE_DATA = 0x06;
const REGISTRATION_TAG = 0x05;
const DVB_AC3_TAG = 0x6a;
const DVB_EAC3_TAG = 0x7a;
/** `AC-3` and `EAC3` */
const AC3_NAME: u32 = 0x41432d33;
const EAC3_NAME: u32 = 0x45414333;

/** The first program of a transport stream. */
export class TsDemuxer extends Demuxer {
  private readonly adjuster: TimestampAdjuster = new TimestampAdjuster();
  private programNumber: i32 = 0;
  private mapPid: i32 = PAT_PID;

  constructor(private readonly packets: TsParser) {
    super(packets);
    packets.setReader(PAT_PID, new TableReader(PAT_PID));
  }

  protected onContainerEvent(event: i32, pid: i32, section: usize, sizeBytes: i32): void {
    if (event != TsEvent.Table || sizeBytes < SECTION_HEADER_BYTES + MAP_HEADER_BYTES) return;
    const isCurrent = (load<u8>(section, 5) & 1) != 0;
    const isFirstSection = load<u8>(section, 6) == 0;
    if (!isCurrent || !isFirstSection) return;
    const body = section + SECTION_HEADER_BYTES;
    const end = section + sizeBytes;
    if (pid == PAT_PID) {
      if (load<u8>(section) == PAT_ID) this.readPrograms(body, end);
    } else if (load<u8>(section) == PMT_ID && loadU16(section + 3) == this.programNumber) {
      this.readStreams(body + MAP_HEADER_BYTES + (loadU16(body + 2) & LENGTH_MASK), end);
    }
  }

  private readPrograms(at: usize, end: usize): void {
    for (; at + PROGRAM_BYTES <= end; at += PROGRAM_BYTES) {
      const programNumber = loadU16(at); // 0 stands for the network information table.
      const pid = loadU16(at + 2) & PID_MASK;
      if (programNumber == 0 || pid == PAT_PID) continue;
      if (programNumber == this.programNumber && pid == this.mapPid) return;
      this.readStreams(end, end); // None is left of the last program.
      if (this.mapPid != PAT_PID) this.packets.setReader(this.mapPid, null);
      this.packets.setReader(pid, new TableReader(pid));
      this.programNumber = programNumber;
      this.mapPid = pid;
      return;
    }
  }

  /** A track goes on if the new table lists it with the same codec. */
  private readStreams(first: usize, end: usize): void {
    for (let i = 0; i < this.tracks.length; i++) {
      const track = this.tracks[i];
      if (!track.isEnded && codecOfPid(track.id, first, end) != track.codec) this.endTrack(track);
    }
    for (let at = first; at + STREAM_HEADER_BYTES <= end; at = endOfStream(at)) {
      const pid = pidOfStream(at);
      const codec = codecOfPid(pid, first, end);
      if (codec != Codec.None && this.isFree(pid)) this.startTrack(new Track(pid, codec));
    }
  }

  private isFree(pid: i32): bool {
    for (let i = 0; i < this.tracks.length; i++) if (this.tracks[i].id == pid && !this.tracks[i].isEnded) return false;
    return pid != PAT_PID && pid != this.mapPid;
  }

  private startTrack(track: Track): void {
    const pes = new PesReader(this.adjuster, false);
    pes.setReader(track.reader);
    track.pes = pes;
    this.packets.setReader(track.id, pes);
    this.tracks.push(track);
  }

  private endTrack(track: Track): void {
    track.pes!.setReader(null); // This commits its last sample.
    track.isEnded = true;
    this.packets.setReader(track.id, null);
  }
}

function pidOfStream(stream: usize): i32 {
  return loadU16(stream + 1) & PID_MASK;
}

function endOfStream(stream: usize): usize {
  return stream + STREAM_HEADER_BYTES + (loadU16(stream + 3) & LENGTH_MASK);
}

function codecOfPid(pid: i32, at: usize, end: usize): Codec {
  for (; at + STREAM_HEADER_BYTES <= end; at = endOfStream(at)) {
    if (pidOfStream(at) != pid) continue;
    const streamType = load<u8>(at);
    if (streamType != PRIVATE_DATA) return codecOfStreamType(streamType);
    return namesAc3(at + STREAM_HEADER_BYTES, min(endOfStream(at), end)) ? Codec.Ac3 : Codec.None;
  }
  return Codec.None;
}

/** Table 2-34, and ATSC A/52 annexes A and G. */
function codecOfStreamType(streamType: i32): Codec {
  if (streamType == 0x01 || streamType == 0x02) return Codec.H262;
  if (streamType == 0x03 || streamType == 0x04) return Codec.MpegAudio;
  if (streamType == 0x0f) return Codec.Aac;
  if (streamType == 0x1b) return Codec.H264;
  if (streamType == 0x24) return Codec.H265;
  return streamType == 0x81 || streamType == 0x87 ? Codec.Ac3 : Codec.None;
}

/** Whether any of these descriptors names AC-3 or E-AC-3. */
function namesAc3(at: usize, end: usize): bool {
  for (; at + 2 <= end; at += 2 + load<u8>(at, 1)) {
    const tag = load<u8>(at);
    const name = tag == REGISTRATION_TAG && at + 6 <= end ? loadU32(at + 2) : 0;
    if (tag == DVB_AC3_TAG || tag == DVB_EAC3_TAG || name == AC3_NAME || name == EAC3_NAME) return true;
  }
  return false;
}
