import { malformedContainer, unsupportedContainer } from '../../../model/errors.js';
import type { TrackType } from '../../../model/format.js';
import { tooMany } from '../../../model/limits.js';
import { MimeType } from '../../../model/mime-types.js';
import { type Box, unlessMalformed } from '../box.js';
import { MAX_DESCRIPTIONS } from '../limits.js';
import { parseAudioEntry } from './audio-entries.js';
import { codecsOf, type SampleDescription } from './sample-description.js';
import { parseVideoEntry } from './video-entries.js';

/** The size of the fields that every entry starts with. */
const COMMON_BYTES = 8;

const OTHER_MIME_TYPES = new Map([
  ['tx3g', MimeType.APPLICATION_TX3G],
  ['wvtt', MimeType.APPLICATION_MP4VTT],
  ['stpp', MimeType.APPLICATION_TTML],
  ['TTML', MimeType.APPLICATION_TTML],
  ['c608', MimeType.APPLICATION_MP4CEA608],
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
    throw unsupportedContainer(tooMany('sample descriptions of a track', MAX_DESCRIPTIONS));
  }
  return entries.map((entry) => {
    const description = unlessMalformed(() => parseEntry(entry, type, fields.version));
    const format = { sampleMimeType: UNKNOWN_MIME_TYPES[type], ...codecsOf(entry.type), ...description?.format };
    return { ...description, format };
  });
}

function parseEntry(entry: Box, type: TrackType, stsdVersion: number): SampleDescription | undefined {
  if (type === 'video') return parseVideoEntry(entry);
  if (type === 'audio') return parseAudioEntry(entry, stsdVersion);
  const sampleMimeType = OTHER_MIME_TYPES.get(entry.type);
  if (!sampleMimeType) return undefined;
  // The default style, text box and fonts.
  const initializationData = entry.type === 'tx3g' && [entry.body.slice(COMMON_BYTES)];
  return { format: { sampleMimeType, ...(initializationData && { initializationData }) } };
}
