import { malformedContainer, unsupportedContainer } from '../../../model/errors.js';
import type { TrackType } from '../../../model/format.js';
import { MimeType } from '../../../model/mime-types.js';
import { type Box, unlessMalformed } from '../box.js';
import { MAX_DESCRIPTIONS } from '../limits.js';
import { parseAudioEntry } from './audio-entries.js';
import type { SampleDescription } from './sample-description.js';
import { parseVideoEntry } from './video-entries.js';

const OTHER_MIME_TYPES = new Map([
  ['tx3g', 'application/x-quicktime-tx3g'],
  ['wvtt', 'application/x-mp4-vtt'],
  ['stpp', 'application/ttml+xml'],
  ['c608', 'application/x-mp4-cea-608'],
  ['camm', 'application/x-camera-motion'],
]);

const UNKNOWN_MIME_TYPES: Readonly<Record<TrackType, string>> = {
  audio: MimeType.AUDIO_UNKNOWN,
  video: MimeType.VIDEO_UNKNOWN,
  text: MimeType.TEXT_UNKNOWN,
  metadata: 'application/x-unknown',
};

/** An entry that is unknown or malformed gets an unknown MIME type, so that its track is still listed. */
export function parseSampleDescriptions(stsd: Box, type: TrackType): SampleDescription[] {
  const fields = stsd.versionedFields();
  const count = fields.unsigned(4);
  const entries = fields.rest().children.slice(0, count || 1);
  if (!entries.length) throw malformedContainer('the stsd box is empty');
  if (entries.length > MAX_DESCRIPTIONS) {
    throw unsupportedContainer(`a track has more than the limit of ${MAX_DESCRIPTIONS} sample descriptions`);
  }
  return entries.map((entry) => {
    const description = unlessMalformed(() => parseEntry(entry, type, fields.version));
    const codecs = /^[\w.+-]+ *$/.test(entry.type) ? entry.type.trim() : undefined;
    const format = { sampleMimeType: UNKNOWN_MIME_TYPES[type], ...(codecs && { codecs }), ...description?.format };
    return { ...description, format };
  });
}

function parseEntry(entry: Box, type: TrackType, stsdVersion: number): SampleDescription | undefined {
  if (type === 'video') return parseVideoEntry(entry);
  if (type === 'audio') return parseAudioEntry(entry, stsdVersion);
  const sampleMimeType = OTHER_MIME_TYPES.get(entry.type);
  return sampleMimeType ? { format: { sampleMimeType } } : undefined;
}
