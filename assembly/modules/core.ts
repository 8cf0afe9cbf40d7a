export { collectGarbage, dispose, disposeAll } from '../host/resources';
export { inputBuffer, parserFeed, parserWantedBytes } from '../extractors/parser';
export * from '../queue/exports';
export * from '../extractors/flac/exports';
export * from '../extractors/ogg/exports';
export * from '../extractors/mp4/exports';
export * from '../extractors/elementary/exports';
export * from '../extractors/ts/exports';
export * from '../extractors/audio/exports';
