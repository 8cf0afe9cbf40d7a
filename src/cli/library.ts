import type { MediaInput } from '../model/media-input.js';
import type { MediaReader } from '../reader/media-reader.js';
import type { OpenMediaOptions } from '../reader/open-media.js';

/** The package's entry points, which the command is given so that it calls just what users call. */
export interface Library {
  openMedia(input: MediaInput, options?: OpenMediaOptions): Promise<MediaReader>;
}
