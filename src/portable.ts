// What both entries export, and all that an engine without web or Node APIs can use.
export type { AudioChunk, AudioFormat, Planes } from './model/audio.js';
export { Cancellation } from './model/cancellation.js';
export type { Clock } from './model/clock.js';
export type { ClearKey, DrmConfiguration } from './model/drm-configuration.js';
export type { Cue, CueAnchor, CueGroup, CuePosition, CueSpan, CueStyle } from './model/cue.js';
export { ErrorCode, PlaybackError } from './model/errors.js';
export { type ColorInfo, ColorRange, ColorSpace, ColorTransfer } from './model/color-info.js';
export type { DrmInitData } from './model/drm-init-data.js';
export { type Format, type PcmEncoding, RoleFlag, SelectionFlag, type TrackType } from './model/format.js';
export type { LoudnessNormalization } from './model/loudness.js';
export type { MediaData, MediaInput } from './model/media-input.js';
export type { ClippingConfiguration, MediaItem, MediaItemInput } from './model/media-item.js';
export type { Artwork, Chapter, MediaMetadata, MetadataEntry, ReplayGain } from './model/media-metadata.js';
export { MimeType } from './model/mime-types.js';
export type { Picture, VideoOutput, VideoSize } from './model/picture.js';
export type { PlaybackParameters } from './model/playback-parameters.js';
export { type MediaSample, type Sample, SampleFlag, type SampleToWrite } from './model/sample.js';
export { SeekParameters } from './model/seek-parameters.js';
export type { SourceEvent } from './model/source-event.js';
export type { SubtitleConfiguration } from './model/subtitle-configuration.js';
export type {
  EventMessage,
  Metadata,
  SpliceCommand,
  SpliceSegmentation,
  SpliceTime,
  TimedMetadataEntry,
} from './model/timed-metadata.js';
export { ForwardingTimeline } from './model/timeline/forwarding-timeline.js';
export {
  ListTimeline,
  SinglePeriodTimeline,
  type SinglePeriodTimelineOptions,
} from './model/timeline/list-timeline.js';
export {
  type LiveConfiguration,
  type RepeatMode,
  Timeline,
  type TimelinePeriod,
  type TimelineWindow,
} from './model/timeline/timeline.js';
export { FormatSupport, type TrackGroup, type TrackGroupState, type Tracks } from './model/tracks.js';

export type { SampleStream } from './queue/sample-stream.js';
export * from './datasource/index.js';

export type {
  Extractor,
  ExtractorFactory,
  ExtractorInput,
  ExtractorOutput,
  SeekMap,
  TrackOutput,
} from './extractors/extractor.js';
export * from './extractors/ac3/index.js';
export * from './extractors/ac4/index.js';
export * from './extractors/adts/index.js';
export * from './extractors/aiff/index.js';
export type { TimestampAdjuster } from './extractors/timestamp-adjuster.js';
export { defaultExtractors } from './extractors/default-extractors.js';
export { flacExtractor } from './extractors/flac/index.js';
export * from './extractors/mp3/index.js';
export * from './extractors/matroska/index.js';
export * from './extractors/mp4/index.js';
export * from './extractors/ogg/index.js';
export * from './extractors/h264/index.js';
export * from './extractors/ts/index.js';
export * from './extractors/wav/index.js';

export * from './decoders/index.js';
export * from './trackselection/index.js';
export * from './trackselection/adaptive/index.js';
export * from './source/index.js';
export * from './source/ads/index.js';

export type {
  AudioAttributes,
  AudioOutput,
  AudioOutputListener,
  DeviceInfo,
  OutputDevice,
} from './renderers/audio/audio-output.js';
export type { AudioProcessor, AudioSink, OutputPosition } from './renderers/audio/audio-processor.js';
export { type AudioLevel, AudioTap } from './renderers/audio/audio-tap.js';
export * from './renderers/audio/outputs/index.js';

export * from './player/index.js';

export type { Measurement, MeasureMediaOptions, MediaMeasurements } from './reader/measure-media.js';
export type { DecodeAudioOptions, DecodeVideoOptions, MediaReader, MediaTrack } from './reader/media-reader.js';
export type { OpenMediaOptions } from './reader/open-media.js';
