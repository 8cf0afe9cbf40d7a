import { checkIndex, checkObject } from './arguments.js';
import { isMediaInput, isOneShot } from './media-input.js';

/** A subtitle file that goes with some media. */
export interface SubtitleConfiguration {
  /** A URI, in Node also a path, or the file itself. */
  readonly uri: string | URL | ArrayBufferView | ArrayBuffer | Blob;
  /** A BCP 47 tag. */
  readonly language?: string;
  readonly label?: string;
  /** A hint. The content decides the format. */
  readonly mimeType?: string;
  /** Such as `windows-1251`. Without it, the encoding is detected. */
  readonly encoding?: string;
  /** Bits of `SelectionFlag`. With `DEFAULT`, it shows unasked. */
  readonly selectionFlags?: number;
  /** Bits of `RoleFlag`. */
  readonly roleFlags?: number;
  /** Sent with its HTTP requests. The item's are not, since subtitles often come from someone else's server. */
  readonly headers?: Readonly<Record<string, string>>;
}

export function checkSubtitles(name: string, subtitles: SubtitleConfiguration): SubtitleConfiguration {
  const { uri } = checkObject(name, subtitles);
  if (!isMediaInput(uri) || isOneShot(uri)) throw new TypeError(`${name} needs a uri: a path, URL, Uint8Array or Blob`);
  for (const key of ['language', 'label', 'mimeType', 'encoding'] as const) {
    if (typeof (subtitles[key] ?? '') !== 'string') throw new TypeError(`${name}.${key} must be a string`);
  }
  for (const key of ['selectionFlags', 'roleFlags'] as const) checkIndex(`${name}.${key}`, subtitles[key] ?? 0);
  checkObject(`${name}.headers`, subtitles.headers ?? {});
  return subtitles;
}
