// The stable ABI, whose names start with `exo_`.
export * from '../abi/exports';

// All the rest is internal: it serves src/, and changes with it.
export { collectGarbage, dispose, disposeAll, disposeUnpinned, pin } from '../host/resources';
export { inputBuffer, parserFeed, parserWantedBytes } from '../extractors/parser';
export * from '../queue/exports';
export * from '../extractors/flac/exports';
export * from '../extractors/ogg/exports';
export * from '../extractors/mp4/exports';
export * from '../extractors/matroska/exports';
export * from '../extractors/elementary/exports';
export * from '../extractors/ts/exports';
export * from '../extractors/h264/exports';
export * from '../extractors/audio/exports';
