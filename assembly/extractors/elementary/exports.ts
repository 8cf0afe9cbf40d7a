// The host's side of the elementary readers.
import { keep } from '../../host/resources';
import { SampleQueue } from '../../queue/sample-queue';
import { AdtsReader } from './adts-reader';
import { ElementaryReader } from './elementary-reader';
import { H264Reader } from './h264-reader';
import { LatmReader } from './latm-reader';

export function readerSetFrameDuration(reader: ElementaryReader, durationUs: f64): void {
  reader.frameDurationUs = durationUs;
}

export function adtsReaderCreate(queue: SampleQueue): AdtsReader {
  return keep(new AdtsReader(queue));
}

export function h264ReaderCreate(queue: SampleQueue): H264Reader {
  return keep(new H264Reader(queue));
}

export function latmReaderCreate(queue: SampleQueue): LatmReader {
  return keep(new LatmReader(queue));
}
