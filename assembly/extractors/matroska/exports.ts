// The host's side of Matroska's clusters.
import { keep } from '../../host/resources';
import { SampleQueue } from '../../queue/sample-queue';
import { ClusterParser } from './cluster-parser';
import { Track } from './track';

export function matroskaCreate(): ClusterParser {
  return keep(new ClusterParser());
}

export function matroskaSetTick(parser: ClusterParser, tickUs: f64): void {
  parser.blocks.tickUs = tickUs;
}

export function matroskaSetOffset(parser: ClusterParser, offsetUs: f64): void {
  parser.blocks.offsetUs = offsetUs;
}

export function matroskaReachUs(parser: ClusterParser): f64 {
  return parser.blocks.reachUs;
}

export function matroskaNoteMove(parser: ClusterParser): void {
  const tracks = parser.blocks.tracks;
  for (let i = 0; i < tracks.length; i++) tracks[i].latestUs = -Infinity;
}

export function matroskaRestart(parser: ClusterParser, isInSync: bool, isSurveying: bool): void {
  parser.restart(isInSync);
  parser.blocks.restart(!isInSync, isSurveying);
}

export function matroskaStatus(parser: ClusterParser): i32 {
  return parser.status;
}

/** This and the next two describe the present event. */
export function matroskaTimeUs(parser: ClusterParser): f64 {
  return parser.blocks.timeUs;
}

export function matroskaDurationUs(parser: ClusterParser): f64 {
  return parser.blocks.durationUs;
}

export function matroskaClusterPosition(parser: ClusterParser): f64 {
  return <f64>parser.blocks.clusterPosition;
}

/** The track lives as long as the parser. */
export function matroskaAddTrack(parser: ClusterParser, kind: i32, queue: SampleQueue): Track {
  const tracks = parser.blocks.tracks;
  const track = new Track(tracks.length, kind, queue);
  tracks.push(track);
  return track;
}

/** `codec` is an `OggCodec`. Preconditions: `nalLengthBytes` is 0 to 4, and a track with a codec has a rate. */
export function matroskaTrackConfigure(
  track: Track,
  number: f64,
  nalLengthBytes: i32,
  sampleRate: f64,
  codec: i32,
): void {
  track.configure(<i64>number, nalLengthBytes, sampleRate, codec);
}

/** Precondition: it has fewer than 64 since it was configured. */
export function matroskaTrackAddVorbisMode(track: Track, blockFrames: i32): void {
  track.vorbisModeFrames.push(blockFrames);
  track.packets.addVorbisMode(blockFrames);
}

/** Precondition: the host has checked `sizeBytes` against its limit. */
export function matroskaTrackSetStrippedBytes(track: Track, bytes: usize, sizeBytes: i32): void {
  track.strippedBytes.sizeBytes = 0;
  track.strippedBytes.append(bytes, sizeBytes);
}

export function matroskaTrackSetTiming(track: Track, frameUs: f64, stepUs: f64, originUs: f64, storedUs: f64): void {
  track.frameUs = frameUs;
  track.stepUs = stepUs;
  track.originUs = originUs;
  track.storedOriginUs = storedUs;
}

/** Of the last frame that any survey has met. */
export function matroskaTrackEndUs(track: Track): f64 {
  return track.endUs;
}
