import { emit } from '../../host/env';
import { SampleQueue } from '../../queue/sample-queue';
import { KEY_FRAME } from '../../queue/sample-ring';
import { TsEvent } from './events';
import { CRC_BYTES, hasValidCrc, SectionReader } from './section-reader';
import { TimestampAdjuster } from './timestamp-adjuster';

/** section_syntax_indicator, which promises a CRC. */
const SYNTAX_BIT = 0x80;

/** Makes a sample of each section, at the time of the program's last PES packet, or else hands it to the host. */
export class SectionSampleReader extends SectionReader {
  private hasOffset: bool = false;
  private offsetTicks: f64 = 0;

  constructor(
    private readonly adjuster: TimestampAdjuster,
    private readonly queue: SampleQueue | null,
  ) {
    super();
  }

  protected readSection(section: usize, sizeBytes: i32): void {
    const queue = this.queue;
    if (queue && !queue.isEnabled) return;
    if (load<u8>(section, 1) & SYNTAX_BIT) {
      if (sizeBytes <= CRC_BYTES || !hasValidCrc(section, sizeBytes)) return;
      sizeBytes -= CRC_BYTES;
    }
    const timeUs = this.adjuster.presentationUs;
    if (!queue) emit(TsEvent.Payload, changetype<i32>(this), section, sizeBytes);
    else if (timeUs > -Infinity) {
      this.reportOffset();
      queue.write(timeUs, KEY_FRAME, section, sizeBytes);
    }
  }

  private reportOffset(): void {
    if (this.hasOffset && this.offsetTicks == this.adjuster.offsetTicks) return;
    this.hasOffset = true;
    this.offsetTicks = this.adjuster.offsetTicks;
    emit(TsEvent.Offset, changetype<i32>(this), 0, 0);
  }
}
