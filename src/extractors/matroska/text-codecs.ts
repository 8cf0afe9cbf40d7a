// A block holds only the text of a cue. As in Media3, its sample is a small subtitle file whose times count from the
// sample's own, so that one parser serves both files and tracks.
import { MimeType } from '../../model/mime-types.js';
import { untilZero } from '../metadata/text-encodings.js';
import type { Codec, CodecHeader } from './codec.js';

const SSA_FORMAT = 'Format: Start, End, ReadOrder, Layer, Style, Name, MarginL, MarginR, MarginV, Effect, Text';
const LINE_FEED = 10;
const MAX_DURATION_MS = 100 * 3_600_000 - 1;

export function describeTextCodec({ codecId, codecPrivate }: CodecHeader): Codec | undefined {
  switch (codecId) {
    case 'S_TEXT/UTF8':
    case 'S_TEXT/ASCII':
      return { format: { sampleMimeType: MimeType.APPLICATION_SUBRIP }, layOut: layOutSubrip };
    case 'S_TEXT/ASS':
    case 'S_TEXT/SSA':
    case 'S_ASS':
    case 'S_SSA': {
      const initializationData = [join(SSA_FORMAT), codecPrivate.slice()];
      return { format: { sampleMimeType: MimeType.TEXT_SSA, initializationData }, layOut: layOutSsa };
    }
    case 'S_TEXT/WEBVTT':
      return { format: { sampleMimeType: MimeType.TEXT_VTT, codecs: 'wvtt' }, layOut: layOutWebvtt };
    case 'D_WEBVTT/SUBTITLES':
    case 'D_WEBVTT/CAPTIONS':
    case 'D_WEBVTT/DESCRIPTIONS':
      return { format: { sampleMimeType: MimeType.TEXT_VTT, codecs: 'wvtt' }, layOut: layOutWebmCue };
    case 'S_VOBSUB':
      return { format: { sampleMimeType: 'application/vobsub', initializationData: [codecPrivate.slice()] } };
    case 'S_HDMV/PGS':
      return { format: { sampleMimeType: 'application/pgs' } };
    case 'S_DVBSUB':
      // The composition and ancillary page ids.
      return {
        format: { sampleMimeType: MimeType.APPLICATION_DVBSUBS, initializationData: [codecPrivate.slice(0, 4)] },
      };
  }
  return undefined;
}

function layOutSubrip(payload: Uint8Array, durationUs: number): Uint8Array {
  return join(`1\n00:00:00,000 --> ${clockTime(durationUs, ',')}\n`, untilZero(payload));
}

/** Its times have one digit for the hours, and hundredths of a second. */
function layOutSsa(payload: Uint8Array, durationUs: number): Uint8Array {
  return join(`Dialogue: 0:00:00:00,${clockTime(durationUs, ':').replace(/^0|\d$/g, '')},`, untilZero(payload));
}

function layOutWebvtt(payload: Uint8Array, durationUs: number): Uint8Array {
  return join(`${webvttTiming(durationUs)}\n`, untilZero(payload));
}

/** WebM leads the text with a line for the cue's id and one for its settings. */
function layOutWebmCue(payload: Uint8Array, durationUs: number): Uint8Array {
  const settingsAndText = untilZero(payload.subarray(payload.indexOf(LINE_FEED) + 1));
  return join(webvttTiming(durationUs) + (settingsAndText[0] === LINE_FEED ? '' : ' '), settingsAndText);
}

function webvttTiming(durationUs: number): string {
  return `WEBVTT\n\n00:00:00.000 --> ${clockTime(durationUs, '.')}`;
}

function clockTime(timeUs: number, separator: string): string {
  const ms = Math.min(Math.round(timeUs / 1000), MAX_DURATION_MS);
  const digits = (value: number, count = 2): string => String(Math.floor(value)).padStart(count, '0');
  const clock = [ms / 3_600_000, (ms / 60_000) % 60, (ms / 1000) % 60].map((value) => digits(value)).join(':');
  return clock + separator + digits(ms % 1000, 3);
}

function join(ascii: string, rest: Uint8Array = new Uint8Array(0)): Uint8Array {
  const bytes = new Uint8Array(ascii.length + rest.length);
  for (let i = 0; i < ascii.length; i++) bytes[i] = ascii.charCodeAt(i);
  bytes.set(rest, ascii.length);
  return bytes;
}
