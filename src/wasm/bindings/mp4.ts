export type Mp4Exports = object;
