// NAL units as MP4 and Matroska store them (ISO/IEC 14496-15 clause 4.3.2), turned into those of a byte stream.
import { loadU32 } from '../bits/big-endian';
import { copyPadded } from '../bits/copy';
import { SampleData } from '../queue/sample-data';
import { MAX_SAMPLE_BYTES } from '../queue/sample-queue';

const START_CODE_BYTES = 4;
/** 00 00 00 01, as a little-endian store writes it. */
const START_CODE: u32 = 0x01000000;

/**
 * Appends the units of one sample, each with a start code in place of its length, and returns the bytes appended. A
 * unit that claims more than is left ends with the sample, for the decoder to judge.
 *
 * Preconditions: `lengthBytes` is 1 to 4, `sizeBytes <= MAX_SAMPLE_BYTES`, and PADDING_BYTES after the source may be read.
 */
export function appendWithStartCodes(data: SampleData, source: usize, sizeBytes: i32, lengthBytes: i32): i32 {
  const capacityBytes = lengthBytes == START_CODE_BYTES ? sizeBytes : rewrittenBytes(source, sizeBytes, lengthBytes);
  const start = data.reserve(capacityBytes);
  const end = source + sizeBytes;
  let writtenBytes = 0;
  while (source + lengthBytes <= end) {
    const unitBytes = unitBytesAt(source, end, lengthBytes);
    if (writtenBytes + START_CODE_BYTES + unitBytes > capacityBytes) break;
    store<u32>(start + writtenBytes, START_CODE);
    copyPadded(start + writtenBytes + START_CODE_BYTES, source + lengthBytes, unitBytes);
    writtenBytes += START_CODE_BYTES + unitBytes;
    source += lengthBytes + unitBytes;
  }
  data.advance(writtenBytes);
  return writtenBytes;
}

function rewrittenBytes(source: usize, sizeBytes: i32, lengthBytes: i32): i32 {
  const end = source + sizeBytes;
  let totalBytes = 0;
  while (source + lengthBytes <= end) {
    const unitBytes = unitBytesAt(source, end, lengthBytes);
    totalBytes += START_CODE_BYTES + unitBytes;
    source += lengthBytes + unitBytes;
  }
  return min(totalBytes, MAX_SAMPLE_BYTES);
}

function unitBytesAt(prefix: usize, end: usize, lengthBytes: i32): i32 {
  return <i32>min<u32>(loadU32(prefix) >> (32 - 8 * lengthBytes), <u32>(end - prefix) - lengthBytes);
}
