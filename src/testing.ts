// `exowasm/testing`: the fakes that our own tests use.
export { FakeClock } from './testing/fake-clock.js';
export { FakeDataSet, type FakeDataSetOptions, FakeDataSource } from './testing/fake-data-source.js';
export { FakeMediaSource, type FakeMediaSourceOptions } from './testing/fake-media-source.js';
export { describeFakeSound, FAKE_SAMPLE_RATE } from './testing/fake-sound.js';
export { type FakePeriodDefinition, FakeTimeline, type FakeWindowDefinition } from './testing/fake-timeline.js';
export { FakeTrackSelection } from './testing/fake-track-selection.js';
