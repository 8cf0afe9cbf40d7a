// `exowasm/testing`: the fakes that our own tests use.
export { FakeClock } from './testing/fake-clock.js';
export { FakeDataSet, type FakeDataSetOptions, FakeDataSource } from './testing/fake-data-source.js';
