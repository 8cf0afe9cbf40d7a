import type { MediaMetadata } from '../model/media-metadata.js';
import type { MediaSample } from '../model/sample.js';
import type { MediaTrack } from '../reader/media-reader.js';

export interface Description {
  readonly input: string;
  readonly containerName: string;
  readonly durationUs: number | undefined;
  readonly isSeekable: boolean;
  readonly metadata: MediaMetadata;
  readonly tracks: readonly (MediaTrack & { readonly isSupported: boolean })[];
}

/** One way to print what `probe` finds. All its text is safe in a terminal. */
export interface Report {
  describe(description: Description): string;
  /** The description, and what comes before the first sample. */
  startSamples(description: Description): string;
  sample(sample: MediaSample, index: number): string;
  readonly endOfSamples: string;
}
