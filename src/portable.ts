// What both entries export, and all that an engine without web or Node APIs can use.
export type { AudioChunk, AudioFormat, Planes } from './model/audio.js';
export type { Clock } from './model/clock.js';
export { ErrorCode, PlaybackError } from './model/errors.js';
export { type Format, type PcmEncoding, SelectionFlag, type TrackType } from './model/format.js';
export type { MediaData, MediaInput } from './model/media-input.js';
export type { MediaMetadata } from './model/media-metadata.js';
export { MimeType } from './model/mime-types.js';
export { type Sample, SampleFlag, type SampleToWrite } from './model/sample.js';
export { FormatSupport, type TrackGroup, type TrackGroupState, type Tracks } from './model/tracks.js';

export * from './datasource/index.js';

export type {
  Extractor,
  ExtractorFactory,
  ExtractorInput,
  ExtractorOutput,
  SeekMap,
  TrackOutput,
} from './extractors/extractor.js';
export { defaultExtractors } from './extractors/default-extractors.js';
export * from './extractors/adts/index.js';
export * from './extractors/mp4/index.js';
export * from './extractors/ts/index.js';
export * from './extractors/wav/index.js';

export * from './decoders/index.js';

export type { AudioOutput, AudioOutputListener } from './renderers/audio/audio-output.js';
export type { AudioProcessor, AudioSink } from './renderers/audio/audio-processor.js';
export * from './renderers/audio/outputs/index.js';

export type { DecodeAudioOptions, MediaReader, MediaTrack } from './reader/media-reader.js';
export type { OpenMediaOptions } from './reader/open-media.js';
export type { MediaSample } from './reader/sample-merger.js';
