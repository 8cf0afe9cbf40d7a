export type AudioFileExports = object;
