// The host's side of FLAC files.
import { keep } from '../../host/resources';
import { SampleQueue } from '../../queue/sample-queue';
import { FlacParser } from './flac-parser';

export function flacCreate(streamLayout: i32, blockFrames: i32): FlacParser {
  return keep(new FlacParser(streamLayout, blockFrames));
}

export function flacRestart(parser: FlacParser, queue: SampleQueue | null, timeUs: f64, stopsAtFrame: bool): void {
  parser.queue = queue;
  parser.stopsAtFrame = stopsAtFrame;
  parser.restart(timeUs);
}

export function flacFramePosition(parser: FlacParser): f64 {
  return <f64>parser.framePosition;
}

export function flacFrameTimeUs(parser: FlacParser): f64 {
  return parser.frameTimeUs;
}

export function flacEndTimeUs(parser: FlacParser): f64 {
  return parser.endTimeUs;
}
