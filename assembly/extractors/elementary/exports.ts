// The host's side of the elementary readers.
import { keep } from '../../host/resources';
import { SampleQueue } from '../../queue/sample-queue';
import { Ac3Reader } from './audio/ac3-reader';
import { Ac4Reader } from './audio/ac4-reader';
import { AdtsReader } from './audio/adts-reader';
import { DtsReader } from './audio/dts-reader';
import { DtsUhdReader } from './audio/dts-uhd-reader';
import { LatmReader } from './audio/latm-reader';
import { MpegAudioReader } from './audio/mpeg-audio-reader';
import { MpeghReader } from './audio/mpegh-reader';
import { OpusReader } from './audio/opus-reader';
import { ElementaryReader } from './elementary-reader';
import { H262Reader } from './video/h262-reader';
import { H264Reader } from './video/h264-reader';
import { H265Reader } from './video/h265-reader';
import { Mpeg4VisualReader } from './video/mpeg4-visual-reader';
import { StartCodeReader } from './video/start-code-reader';

export function readerSetFrameDuration(reader: ElementaryReader, durationUs: f64): void {
  reader.frameDurationUs = durationUs;
}

export function ac3ReaderCreate(queue: SampleQueue): Ac3Reader {
  return keep(new Ac3Reader(queue));
}

export function adtsReaderCreate(queue: SampleQueue): AdtsReader {
  return keep(new AdtsReader(queue));
}

export function readerAddCaptionQueue(reader: StartCodeReader, queue: SampleQueue): void {
  reader.captions.add(queue);
}

export function mpeg4VisualReaderCreate(queue: SampleQueue): Mpeg4VisualReader {
  return keep(new Mpeg4VisualReader(queue));
}

export function h262ReaderCreate(queue: SampleQueue): H262Reader {
  return keep(new H262Reader(queue));
}

export function h265ReaderCreate(queue: SampleQueue): H265Reader {
  return keep(new H265Reader(queue));
}

export function h264ReaderCreate(queue: SampleQueue): H264Reader {
  return keep(new H264Reader(queue));
}

export function latmReaderCreate(queue: SampleQueue): LatmReader {
  return keep(new LatmReader(queue));
}

export function mpegAudioReaderCreate(queue: SampleQueue): MpegAudioReader {
  return keep(new MpegAudioReader(queue));
}

export function ac4ReaderCreate(queue: SampleQueue): Ac4Reader {
  return keep(new Ac4Reader(queue));
}

export function dtsReaderCreate(queue: SampleQueue): DtsReader {
  return keep(new DtsReader(queue));
}

export function dtsUhdReaderCreate(queue: SampleQueue): DtsUhdReader {
  return keep(new DtsUhdReader(queue));
}

export function mpeghReaderCreate(queue: SampleQueue): MpeghReader {
  return keep(new MpeghReader(queue));
}

export function opusReaderCreate(queue: SampleQueue): OpusReader {
  return keep(new OpusReader(queue));
}
