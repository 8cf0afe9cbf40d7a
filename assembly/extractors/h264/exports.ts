// The host's side of raw H.264 files.
import { keep } from '../../host/resources';
import { SampleQueue } from '../../queue/sample-queue';
import { Parser } from '../parser';
import { UnstampedReader } from './unstamped-reader';

class H264FileParser extends Parser {
  constructor(private readonly reader: UnstampedReader) {
    super();
  }

  parse(data: usize, sizeBytes: i32, position: i64, isLast: bool): i64 {
    this.reader.queue.data.append(data, sizeBytes);
    this.reader.parse(isLast);
    return position + sizeBytes;
  }
}

export function h264FileReaderCreate(queue: SampleQueue): UnstampedReader {
  return keep(new UnstampedReader(queue));
}

export function h264FileParserCreate(reader: UnstampedReader): Parser {
  return keep(new H264FileParser(reader));
}

export function h264FileRestart(reader: UnstampedReader, position: f64, timeUs: f64): void {
  reader.restart(<i64>position, timeUs);
}

export function h264FileEntryPosition(reader: UnstampedReader): f64 {
  return <f64>reader.entryPosition;
}

export function h264FileEntryTimeUs(reader: UnstampedReader): f64 {
  return reader.entryTimeUs;
}

export function h264FileEndTimeUs(reader: UnstampedReader): f64 {
  return reader.pictures.endTimeUs;
}
