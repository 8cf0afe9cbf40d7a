// The host's side of the MP4 parser. src/wasm/bindings/mp4.ts describes each function.
import { ByteBuffer } from '../../bits/byte-buffer';
import { keep } from '../../host/resources';
import { SampleQueue } from '../../queue/sample-queue';
import { Captions } from './captions';
import { MovieTableBuilder } from './movie-table';
import { Mp4Parser } from './mp4-parser';
import { Span, Track } from './track';

/** The input buffer will not do, since keys may come in the middle of a window. */
const keyBuffer = new ByteBuffer();

export function mp4Create(): Mp4Parser {
  return keep(new Mp4Parser());
}

export function mp4SetInput(parser: Mp4Parser, sizeBytes: f64, maxLeadUs: f64): void {
  parser.window.setInputSize(sizeBytes);
  parser.copier.maxLeadUs = maxLeadUs;
}

export function mp4SetOptions(parser: Mp4Parser, ignoresDecodeTimes: bool, reportsSegments: bool): void {
  parser.fragments.ignoresDecodeTimes = ignoresDecodeTimes;
  parser.reportsSegments = reportsSegments;
}

export function mp4SetOffset(parser: Mp4Parser, offsetUs: f64): void {
  for (let i = 0; i < parser.tracks.length; i++) parser.tracks[i].offsetUs = offsetUs;
}

export function mp4SetLink(parser: Mp4Parser, origin: f64, awaitsStart: bool): void {
  parser.fragments.origin = parser.filePosition = <i64>origin;
  parser.awaitsLinkStart = awaitsStart;
}

export function mp4FilePosition(parser: Mp4Parser): f64 {
  return <f64>parser.filePosition;
}

export function mp4FragmentPosition(parser: Mp4Parser): f64 {
  return <f64>parser.fragmentPosition;
}

export function mp4ReachUs(parser: Mp4Parser): f64 {
  return parser.reachUs;
}

export function mp4StartInMovie(parser: Mp4Parser, timeUs: f64, fragmentsPosition: f64): void {
  parser.startInMovie(timeUs, <i64>fragmentsPosition);
}

export function mp4StartAtBox(parser: Mp4Parser, position: f64): void {
  parser.startAtBox(<i64>position);
}

export function mp4StartScan(parser: Mp4Parser, position: f64, isBoxStart: bool, leadingTrack: Track): void {
  parser.summary.leadingTrackIndex = leadingTrack.trackIndex;
  parser.startScan(<i64>position, isBoxStart);
}

export function mp4FirstPosition(parser: Mp4Parser): f64 {
  return <f64>parser.firstPosition;
}

export function mp4BoxPosition(parser: Mp4Parser): f64 {
  return <f64>parser.boxPosition;
}

export function mp4Status(parser: Mp4Parser): i32 {
  return parser.status;
}

export function mp4TrackCreate(id: u32, areAllKeyFrames: bool, doubtsKeyFrames: bool): Track {
  const track = keep(new Track(id, areAllKeyFrames));
  track.doubtsKeyFrames = doubtsKeyFrames;
  return track;
}

export function mp4AddTrack(parser: Mp4Parser, track: Track, queue: SampleQueue): void {
  track.trackIndex = parser.tracks.length;
  track.queue = queue;
  parser.tracks.push(track);
}

export function mp4TrackAddCaptions(track: Track, queue: SampleQueue, isH265: bool): void {
  if (!track.captions) track.captions = new Captions(isH265);
  track.captions!.queues.push(queue);
}

export function mp4TrackReadTable(
  track: Track,
  stbl: usize,
  sizeBytes: i32,
  maxCount: i32,
  packetFrames: u32,
  packetBytes: u32,
): i32 {
  const builder = new MovieTableBuilder(stbl, stbl + sizeBytes);
  const table = track.movieTable;
  const protection = track.movieProtection;
  if (protection) builder.chunkEnds = new ByteBuffer();
  const fits =
    packetFrames > 0 && !protection && builder.countsFrames
      ? builder.addGroups(table, maxCount, packetFrames, packetBytes)
      : builder.addSamples(table, maxCount, track.areAllKeyFrames);
  track.movieDecodeTicks = builder.decodeTicks;
  if (fits && protection) protection.read(stbl, stbl + sizeBytes, 0, builder.chunkEnds!);
  return fits ? table.count : -1;
}

export function mp4TrackSampleTicks(track: Track, index: i32): f64 {
  const table = track.movieTable;
  return <f64>(index < table.count ? table.ticksAt(index) : table.endTicks);
}

export function mp4TrackLastSampleBy(track: Track, ticks: f64): i32 {
  return track.movieTable.lastSampleBy(<i64>ticks, 0, track.movieTable.count);
}

export function mp4TrackLastKeyFrameBy(track: Track, ticks: f64): i32 {
  return track.movieTable.lastKeyFrameBy(<i64>ticks, 0, track.movieTable.count);
}

export function mp4TrackAddSpan(
  track: Track,
  first: i32,
  end: i32,
  mediaTicks: f64,
  startUs: f64,
  trimStartFrames: i32,
  trimEndFrames: i32,
): void {
  const span = new Span(track.movieTable);
  span.first = first;
  span.end = end;
  span.mediaTicks = <i64>mediaTicks;
  span.startUs = startUs;
  span.trimStartFrames = trimStartFrames;
  span.trimEndFrames = trimEndFrames;
  track.movieSpans.push(span);
}

export function mp4TrackSetTiming(track: Track, timescale: f64, mediaTicks: f64, startUs: f64): void {
  track.usPerTick = 1e6 / timescale;
  track.fragment.mediaTicks = <i64>mediaTicks;
  track.fragment.startUs = startUs;
}

export function mp4TrackSetDefaults(
  track: Track,
  descriptionNumber: u32,
  durationTicks: u32,
  sizeBytes: u32,
  flags: u32,
): void {
  const defaults = track.defaults;
  defaults.descriptionNumber = descriptionNumber;
  defaults.durationTicks = durationTicks;
  defaults.sizeBytes = sizeBytes;
  defaults.flags = flags;
  track.description = -1;
}

export function mp4TrackSetDecodeTicks(track: Track, ticks: f64): void {
  track.decodeTicks = <i64>ticks;
}

export function mp4TrackKeyFrameUsBy(track: Track, timeUs: f64): f64 {
  return track.keyFrameUsBy(timeUs);
}

export function mp4TrackKeyFrameUsFrom(track: Track, timeUs: f64): f64 {
  return track.keyFrameUsFrom(timeUs);
}

export function mp4TrackSamplePosition(track: Track, index: i32): f64 {
  return <f64>track.movieTable.positionAt(index);
}

export function mp4TrackSampleBytes(track: Track, index: i32): i32 {
  return track.movieTable.sizeBytesAt(index);
}

export function mp4KeyBuffer(sizeBytes: i32): usize {
  return keyBuffer.reserve(sizeBytes);
}

export function mp4TrackResetKeys(track: Track, sgpdBytes: i32): void {
  track.keys.defaults.clear();
  track.keys.groups.clear();
  if (sgpdBytes) track.keys.groups.addGroups(keyBuffer.start, keyBuffer.start + sgpdBytes);
}

export function mp4TrackAddKey(track: Track, sizeBytes: i32): void {
  track.keys.defaults.add(keyBuffer.start, sizeBytes);
  if (sizeBytes) track.protect();
}

export function mp4TrackIsLoaded(track: Track): bool {
  return !track.movieProtection || track.movieProtection!.isLoaded;
}

export function mp4TrackNextSampleUs(parser: Mp4Parser, track: Track): f64 {
  if (track.hasSample) return track.timeUs + track.offsetUs;
  return parser.hasMoreBoxes || parser.copier.isCutShort ? NaN : Infinity;
}
