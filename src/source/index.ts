export { ClippingMediaSource, type ClippingOptions, IllegalClippingError } from './clipping/clipping-media-source.js';
export { CompositeMediaSource } from './composite-media-source.js';
export { createMediaSource, type MediaSourceFactory } from './create-media-source.js';
export { ForwardingMediaPeriod } from './forwarding-media-period.js';
export { MaskingMediaSource } from './masking-media-source.js';
export type { LoadingInfo, MediaPeriod, MediaPeriodId } from './media-period.js';
export { MediaSource, type SourceContext } from './media-source.js';
export { ProgressiveMediaSource } from './progressive/progressive-media-source.js';
export { WrappingMediaSource } from './wrapping-media-source.js';
