import type { MediaMetadata } from '../../model/media-metadata.js';
import { framesToUs, US_PER_SECOND } from '../../model/time.js';
import { type MpegAudioHeader, parseMpegAudioHeader } from '../codecs/mpeg-audio-header.js';
import type { ExtractorInput } from '../extractor.js';
import type { FileGuide, FrameForecast, FrameSurvey, GuideAdvice } from '../frame-file/file-guide.js';
import { MPEG_AUDIO_SYNTAX } from '../frame-file/frame-syntaxes.js';
import { findFirstFrame } from '../frame-file/sniff-frames.js';
import { indexAtOrBefore, type SeekPoint } from '../seek-points.js';
import { type Gapless, type InfoFrame, parseInfoFrame } from './info-frame.js';

/** Enough for the three headers that tell the size of the largest frame in the free format. */
const HEAD_BYTES = 6 * 1024;
/** Writers differ in whether a stated size holds the info frame and small tags. */
const SIZE_TOLERANCE_BYTES = 2048;
/** Padding keeps a frame within a slot of where the bit rate puts it. A seek lands this much earlier. */
const LANDING_SLACK_BYTES = 8;
/** Of any layer and version, in bits a second. */
const BITRATE_RANGE = { MIN: 8000, MAX: 640_000 };

interface Head {
  readonly startPosition: number;
  /** After the info frame. */
  readonly soundPosition: number;
  /** Of the first frame of sound. */
  readonly header: MpegAudioHeader;
  readonly info: InfoFrame | undefined;
  readonly gapless: Gapless | undefined;
}

export async function readMp3Guide(input: ExtractorInput, tags: MediaMetadata): Promise<FileGuide | undefined> {
  const startPosition = await findFirstFrame(input, MPEG_AUDIO_SYNTAX);
  if (startPosition === undefined) return undefined;
  const offset = startPosition - input.position;
  const stated = parseMpegAudioHeader(await input.peek(offset + 4), offset)?.sizeBytes;
  const bytes = (await input.peek(offset + (stated ? stated + 4 : HEAD_BYTES))).subarray(offset);
  const first = parseMpegAudioHeader(bytes);
  if (!first) return undefined;
  const firstBytes = MPEG_AUDIO_SYNTAX.frameSizeAt(bytes, 0);
  const info = parseInfoFrame(bytes.subarray(0, firstBytes), first);
  const infoBytes = info ? firstBytes : 0;
  const header = parseMpegAudioHeader(bytes, infoBytes) ?? first;
  const gapless = info?.gapless ?? itunesGaplessOf(tags);
  return new Mp3Guide({ startPosition, soundPosition: startPosition + infoBytes, header, info, gapless });
}

/** The iTunSMPB comment: hexadecimal numbers, of which the second and third are the delay and padding. */
function itunesGaplessOf({ entries }: MediaMetadata): Gapless | undefined {
  const text = entries?.find(({ description }) => description === 'iTunSMPB')?.values?.[0] ?? '';
  const match = /^ *[\da-f]{8} 0000([\da-f]{4}) 0000([\da-f]{4})\b/i.exec(text);
  return match ? { encoderDelay: parseInt(match[1], 16), encoderPadding: parseInt(match[2], 16) } : undefined;
}

/** Believes an info frame as far as the file bears it out: files are cut and joined without a thought for it. */
class Mp3Guide implements FileGuide {
  readonly startPosition: number;
  readonly statedEndPosition: number | undefined;
  readonly metadata: MediaMetadata | undefined;
  readonly #head: Head;
  readonly #frameUs: number;

  constructor(head: Head) {
    const { startPosition, header, info } = head;
    this.#head = head;
    this.#frameUs = framesToUs(header.frameLength, header.format.sampleRate);
    this.startPosition = startPosition;
    this.statedEndPosition = info?.sizeBytes && startPosition + info.sizeBytes;
    this.metadata = info?.metadata;
  }

  advise(survey: FrameSurvey): GuideAdvice {
    const { header, gapless, info } = this.#head;
    const forecast = survey.isWhole ? undefined : (this.#byConstantRate(survey) ?? this.#byInfoFrame(survey));
    const trims = gapless && { ...gapless, ...(this.#hasLostItsEnd(survey) && { encoderPadding: 0 }) };
    const trimmedUs = trims ? framesToUs(trims.encoderDelay + trims.encoderPadding, header.format.sampleRate) : 0;
    const bitrate = this.#constantBitrate(survey) ?? this.#averageBitrate(survey, forecast);
    const statedBitrate = info?.isVariable || survey.durationUs ? undefined : header.bitrate;
    return { fields: { ...trims, bitrate: bitrate ?? statedBitrate }, trimmedUs, forecast };
  }

  /** Then its last frames are sound, not padding. One wrong figure alone does not show that. */
  #hasLostItsEnd({ isWhole, durationUs, endPosition }: FrameSurvey): boolean {
    const isSmaller = (endPosition ?? Infinity) < (this.statedEndPosition ?? 0) - (isWhole ? 0 : SIZE_TOLERANCE_BYTES);
    const hasAllFrames = isWhole && Math.round(durationUs / this.#frameUs) >= (this.#head.info?.frameCount ?? Infinity);
    return isSmaller && !hasAllFrames;
  }

  #averageBitrate(survey: FrameSurvey, forecast: FrameForecast | undefined): number | undefined {
    const endPosition = survey.endPosition ?? this.statedEndPosition;
    const [sizeBytes, durationUs] =
      forecast && endPosition
        ? [endPosition - this.#head.soundPosition, forecast.durationUs]
        : [survey.frameBytes, survey.durationUs];
    return durationUs ? Math.round((8 * US_PER_SECOND * sizeBytes) / durationUs) : undefined;
  }

  #constantBitrate(survey: FrameSurvey): number | undefined {
    return this.#constantFrameBytes(survey) === undefined ? undefined : this.#head.header.bitrate;
  }

  /** The mean size of a frame, if all those counted have the first one's bit rate. Some encoders never pad. */
  #constantFrameBytes({ frameBytes, durationUs }: FrameSurvey): number | undefined {
    const { header, info } = this.#head;
    const frameCount = Math.round(durationUs / this.#frameUs);
    if (!header.bitrate || info?.isVariable || !frameCount) return undefined;
    const nominalBytes = (header.bitrate * header.frameLength) / (8 * header.format.sampleRate);
    if (frameBytes === frameCount * (header.sizeBytes ?? 0) && frameCount > 1) return header.sizeBytes;
    return Math.abs(frameBytes - frameCount * nominalBytes) <= 2 * header.slotBytes ? nominalBytes : undefined;
  }

  #byConstantRate(survey: FrameSurvey): FrameForecast | undefined {
    const frameBytes = this.#constantFrameBytes(survey);
    if (frameBytes === undefined || survey.endPosition === undefined) return undefined;
    const { soundPosition, info } = this.#head;
    const heldFrames = Math.floor((survey.endPosition - soundPosition + LANDING_SLACK_BYTES) / frameBytes);
    const isAsStated = info?.frameCount && Math.abs(heldFrames - info.frameCount) * frameBytes <= SIZE_TOLERANCE_BYTES;
    return {
      durationUs: (isAsStated ? Math.min(heldFrames, info.frameCount) : heldFrames) * this.#frameUs,
      pointAt: (timeUs) => {
        const frame = Math.floor(timeUs / this.#frameUs);
        const position = soundPosition + Math.floor(frame * frameBytes) - LANDING_SLACK_BYTES;
        return { position, timeUs: frame * this.#frameUs };
      },
    };
  }

  #byInfoFrame({ endPosition }: FrameSurvey): FrameForecast | undefined {
    const { startPosition, info } = this.#head;
    if (!info?.frameCount) return undefined;
    const statedUs = info.frameCount * this.#frameUs;
    const statedEnd = this.statedEndPosition ?? endPosition;
    if (statedEnd === undefined) return { durationUs: statedUs };
    const statedBytes = statedEnd - startPosition;
    const bitrate = (8 * US_PER_SECOND * statedBytes) / statedUs;
    if (bitrate < 0.9 * BITRATE_RANGE.MIN || bitrate > 1.1 * BITRATE_RANGE.MAX) return undefined;

    const extraBytes = (endPosition ?? statedEnd) - statedEnd;
    const shares = [{ time: 0, size: 0 }, ...(info.contents?.slice(1) ?? []), { time: 1, size: 1 }];
    const points = shares.map(({ time, size }) => ({
      position: startPosition + size * statedBytes,
      timeUs: time * statedUs,
    }));
    // What has been cut off or joined on is taken to have the same bit rate.
    const durationUs = statedUs * (Math.abs(extraBytes) > SIZE_TOLERANCE_BYTES ? 1 + extraBytes / statedBytes : 1);
    if (extraBytes < -SIZE_TOLERANCE_BYTES) return { durationUs };
    if (durationUs > statedUs) points.push({ position: statedEnd + extraBytes, timeUs: durationUs });
    return { durationUs, pointAt: (timeUs) => interpolate(points, timeUs) };
  }
}

function interpolate(points: readonly SeekPoint[], timeUs: number): SeekPoint {
  const index = Math.min(indexAtOrBefore(points, timeUs), points.length - 2);
  const [from, to] = [points[index], points[index + 1]];
  const share = (timeUs - from.timeUs) / (to.timeUs - from.timeUs);
  return { position: Math.floor(from.position + share * (to.position - from.position)), timeUs };
}
