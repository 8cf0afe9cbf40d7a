import { loadU32 } from '../../bits/big-endian';
import { SampleQueue } from '../../queue/sample-queue';
import { H264_HEADER_BYTES, H265_HEADER_BYTES, writeSeiCaptions } from '../elementary/video/caption-data';

const H264_SEI = 6;
const H265_PREFIX_SEI = 39;

/** The caption tracks that are fed from the SEI units of one video track. */
export class Captions {
  readonly queues: SampleQueue[] = [];

  constructor(private isH265: bool) {}

  /** Preconditions: those of `appendWithStartCodes`. */
  write(timeUs: f64, source: usize, sizeBytes: i32, lengthBytes: i32): void {
    const headerBytes = this.isH265 ? H265_HEADER_BYTES : H264_HEADER_BYTES;
    for (const end = source + sizeBytes; source + lengthBytes < end;) {
      const unit = source + lengthBytes;
      const unitBytes = <i32>min<u32>(loadU32(source) >> (32 - 8 * lengthBytes), <u32>(end - unit));
      source = unit + unitBytes;
      if (unitBytes <= headerBytes || !this.isSei(load<u8>(unit))) continue;
      for (let i = 0; i < this.queues.length; i++)
        writeSeiCaptions(this.queues[i], timeUs, unit, unitBytes, headerBytes);
    }
  }

  private isSei(header: i32): bool {
    return this.isH265 ? ((header >> 1) & 0x3f) == H265_PREFIX_SEI : (header & 0x1f) == H264_SEI;
  }
}
