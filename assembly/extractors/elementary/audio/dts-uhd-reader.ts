// DTS-UHD, ETSI TS 103 491.
import { loadU32 } from '../../../bits/big-endian';
import { BitReader } from '../../../bits/bit-reader';
import { KEY_FRAME } from '../../../queue/sample-ring';
import { passesHeaderCrc } from './dts-headers';
import { DAMAGED, MeasuredFrameReader, NEEDS_MORE, NO_FRAME, SYNC_WORD_BYTES } from './measured-frame-reader';

const SYNC_FRAME: u32 = 0x40411bf2;
const OTHER_FRAME: u32 = 0x71c442e8;
/** Up to the end of the longest size of the frame's table of contents. */
const MIN_HEADER_BYTES = 6;
/** The four widths that a field can have, a byte each, from the right. */
const TABLE_SIZE_WIDTHS = 0x0c0a0805;
const METADATA_SIZE_WIDTHS = 0x0f0c0906;
const CHUNK_ID_WIDTHS = 0x08060402;
const AUDIO_SIZE_WIDTHS = 0x100d0b09;

const bits = new BitReader();

/** A sample is a frame of a channel-based mix. The configuration is a sync frame's stream parameters. */
export class DtsUhdReader extends MeasuredFrameReader {
  /** As the last sync frame said. */
  private hasAudioChunk: bool = true;
  private isChannelMix: bool = true;
  private parameters: i32 = -1;
  private isDescribed: bool = false;

  protected isSyncWord(word: u32): bool {
    return word == SYNC_FRAME || word == OTHER_FRAME;
  }

  protected measure(start: usize, availableBytes: i32, isEnd: bool): i32 {
    if (availableBytes < MIN_HEADER_BYTES) return NEEDS_MORE;
    const sync = loadU32(start);
    if (!this.isSyncWord(sync)) return NO_FRAME;
    bits.reset(start, MIN_HEADER_BYTES);
    bits.skip(32);
    const tableBytes = readField(TABLE_SIZE_WIDTHS) + 1;
    if (availableBytes < tableBytes) return NEEDS_MORE;
    bits.sizeBytes = tableBytes;

    let sizeBytes = tableBytes;
    if (sync == SYNC_FRAME) {
      if (!passesHeaderCrc(start, tableBytes)) return DAMAGED;
      this.readStreamParameters(start, tableBytes);
      sizeBytes += readField(METADATA_SIZE_WIDTHS);
      this.hasAudioChunk = readField(CHUNK_ID_WIDTHS) != 0;
    }
    if (!this.isChannelMix) return NO_FRAME;
    if (this.hasAudioChunk) sizeBytes += readField(AUDIO_SIZE_WIDTHS);
    if (bits.isOverrun) return DAMAGED;

    if (availableBytes == sizeBytes) return sizeBytes;
    if (availableBytes < sizeBytes + SYNC_WORD_BYTES)
      return isEnd && availableBytes > sizeBytes ? sizeBytes : NEEDS_MORE;
    return this.isSyncWord(loadU32(start + sizeBytes)) || !this.hidesFrame(start, sizeBytes) ? sizeBytes : DAMAGED;
  }

  protected readFrame(frame: usize, sizeBytes: i32): void {
    if (!this.isDescribed) return this.dropFrame(sizeBytes);
    this.commitFrame(sizeBytes, this.frameDurationUs, loadU32(frame) == SYNC_FRAME ? KEY_FRAME : 0);
  }

  private readStreamParameters(table: usize, tableBytes: i32): void {
    this.isChannelMix = bits.readFlag();
    const timing = bits.read(2 + 3 + 2); // base duration, its factor, clock rate
    if (bits.readFlag()) bits.skip(32 + 4); // time stamp
    const parameters = this.isChannelMix ? (1 << 9) | (timing << 2) | bits.read(2) : 0;
    if (parameters != this.parameters) this.isDescribed = this.reportConfig(table, tableBytes) > 0;
    this.parameters = parameters;
  }
}

/** Up to three ones pick a width, and the values of the narrower widths come first. */
function readField(widths: i32): i32 {
  let base = 0;
  for (; widths > 0xff && bits.readFlag(); widths >>= 8) base += 1 << (widths & 0xff);
  return base + bits.read(widths & 0xff);
}
