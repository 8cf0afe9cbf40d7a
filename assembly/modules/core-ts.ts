// The part of core.ts that HLS needs for MPEG-TS and packed audio.
export { collectGarbage, dispose, disposeAll, disposeUnpinned, pin } from '../host/resources';
export { inputBuffer, parserFeed, parserWantedBytes } from '../extractors/parser';
export * from '../queue/exports';
export * from '../extractors/elementary/exports';
export * from '../extractors/ts/exports';
export * from '../extractors/frame-file/exports';
