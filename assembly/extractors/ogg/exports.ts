// The host's side of Ogg.
import { keep } from '../../host/resources';
import { SampleQueue } from '../../queue/sample-queue';
import { OggParser } from './ogg-parser';
import { PageLister } from './page-parser';

export function oggCreate(queue: SampleQueue | null, maxGapUs: f64): OggParser {
  return keep(new OggParser(queue, maxGapUs));
}

export function oggSelect(parser: OggParser, serial: i32, codec: i32, isJoining: bool): void {
  parser.select(serial, codec, isJoining);
}

/** Precondition: at most 64 since `oggSelect`. */
export function oggAddVorbisMode(parser: OggParser, blockFrames: i32): void {
  parser.durations.addVorbisMode(blockFrames);
}

export function oggSetClock(parser: OggParser, zeroGranule: f64, zeroTimeUs: f64, sampleRate: f64): void {
  parser.setClock(zeroGranule, zeroTimeUs, sampleRate);
}

export function oggNextGranule(parser: OggParser): f64 {
  return parser.nextGranule;
}

export function oggLinkPosition(parser: OggParser): f64 {
  return <f64>parser.linkPosition;
}

export function oggSoundPosition(parser: OggParser): f64 {
  return <f64>parser.soundPosition;
}

export function oggEndTimeUs(parser: OggParser): f64 {
  return parser.endTimeUs;
}

export function oggListerCreate(): PageLister {
  return keep(new PageLister());
}

export function oggListedPosition(lister: PageLister): f64 {
  return <f64>lister.pagePosition;
}

export function oggListedGranule(lister: PageLister): f64 {
  return lister.granule;
}
