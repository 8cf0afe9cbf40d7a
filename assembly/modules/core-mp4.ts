// The part of core.ts that HLS needs for fragmented MP4.
export { collectGarbage, dispose, disposeAll, disposeUnpinned, pin } from '../host/resources';
export { inputBuffer, parserFeed, parserWantedBytes } from '../extractors/parser';
export * from '../queue/exports';
export * from '../extractors/mp4/exports';
