import { type Format, RoleFlag } from '../model/format.js';
import { isMainOrPlain, languageScore, placeIn, preferenceRank, type Rule } from './ranking.js';
import type { TrackSelectionParameters } from './track-selection-parameters.js';

export interface VideoRuleOptions {
  /** Play the least track if all are over the limits, rather than none. Default: `true`. */
  readonly exceedVideoConstraintsIfNecessary?: boolean;
  /** Let the tracks of an adaptive set differ in their codec. Default: `false`. */
  readonly allowVideoMixedMimeTypeAdaptiveness?: boolean;
}

/** Slower tracks are slide shows. */
const MIN_MOTION_FRAME_RATE = 10;
/** A picture that is this near to the size at which it is shown fills the viewport. */
const FILLING_FRACTION = 0.98;

export function videoRule(
  parameters: TrackSelectionParameters,
  options: VideoRuleOptions,
  audioLanguage: string | undefined,
): Rule {
  const { exceedVideoConstraintsIfNecessary = true } = options;
  const preferences = {
    languages: parameters.preferredVideoLanguages,
    roleFlags: parameters.preferredVideoRoleFlags,
    labels: parameters.preferredVideoLabels,
  };
  return (format, formats) => {
    const { sampleMimeType, frameRate = Infinity, bitrate = 0 } = format;
    const neededPixels = Math.min(...formats.filter((other) => fillsViewport(other, parameters)).map(pixelsOf));
    const isWithin = isUnderMaxima(format, parameters) && pixelsOf(format) <= neededPixels;
    if (isTrickPlay(format) || (!isWithin && !exceedVideoConstraintsIfNecessary)) return undefined;
    const isEnough = isOverMinima(format, parameters);
    const sign = isWithin ? 1 : -1;
    const codec = options.allowVideoMixedMimeTypeAdaptiveness ? '' : sampleMimeType;
    return {
      rank: [
        ...preferenceRank(format, preferences),
        isMainOrPlain(format),
        languageScore(format.language, audioLanguage),
        frameRate >= MIN_MOTION_FRAME_RATE,
        isWithin,
        isEnough,
        placeIn(parameters.preferredVideoMimeTypes, sampleMimeType),
      ],
      quality: (setSize) => [
        parameters.forceLowestBitrate ? -bitrate : setSize,
        sign * pixelsOf(format),
        sign * bitrate,
      ],
      adaptationKey: isWithin && isEnough && bitrate > 0 ? codec : undefined,
    };
  };
}

function isTrickPlay({ roleFlags = 0 }: Format): boolean {
  return (roleFlags & RoleFlag.TRICK_PLAY) !== 0;
}

function pixelsOf({ width = 0, height = 0 }: Format): number {
  return width * height;
}

function isUnderMaxima(format: Format, limits: TrackSelectionParameters): boolean {
  const { width = 0, height = 0, frameRate = 0, bitrate = 0 } = format;
  return (
    width <= limits.maxVideoWidth &&
    height <= limits.maxVideoHeight &&
    frameRate <= limits.maxVideoFrameRate &&
    bitrate <= limits.maxVideoBitrate
  );
}

function isOverMinima(format: Format, limits: TrackSelectionParameters): boolean {
  const { width = Infinity, height = Infinity, frameRate = Infinity, bitrate = Infinity } = format;
  return (
    width >= limits.minVideoWidth &&
    height >= limits.minVideoHeight &&
    frameRate >= limits.minVideoFrameRate &&
    bitrate >= limits.minVideoBitrate
  );
}

/** Whether fitting it into the viewport would hardly enlarge it. */
function fillsViewport(format: Format, parameters: TrackSelectionParameters): boolean {
  const { width = 0, height = 0 } = format;
  const { viewportWidth, viewportHeight, viewportOrientationMayChange } = parameters;
  if (!width || !height || isTrickPlay(format)) return false;
  const upright = Math.min(viewportWidth / width, viewportHeight / height);
  const turned = Math.min(viewportHeight / width, viewportWidth / height);
  return (viewportOrientationMayChange ? Math.max(upright, turned) : upright) * FILLING_FRACTION <= 1;
}
