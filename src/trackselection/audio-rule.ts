import { SelectionFlag } from '../model/format.js';
import { isMainOrPlain, languageRank, placeIn, preferenceRank, type Rule } from './ranking.js';
import type { TrackSelectionParameters } from './track-selection-parameters.js';

export interface AudioRuleOptions {
  /** The user's languages, such as `navigator.languages`. They count for less than the default flag. Default: none. */
  readonly systemLanguages?: readonly string[];
  /** Play the least track if all are over the limits, rather than none. Default: `true`. */
  readonly exceedAudioConstraintsIfNecessary?: boolean;
  /** Let the tracks of an adaptive set differ in these. Default: `false`. */
  readonly allowAudioMixedMimeTypeAdaptiveness?: boolean;
  readonly allowAudioMixedSampleRateAdaptiveness?: boolean;
  readonly allowAudioMixedChannelCountAdaptiveness?: boolean;
}

export function audioRule(parameters: TrackSelectionParameters, options: AudioRuleOptions): Rule {
  const { systemLanguages = [], exceedAudioConstraintsIfNecessary = true } = options;
  const preferences = {
    languages: parameters.preferredAudioLanguages,
    roleFlags: parameters.preferredAudioRoleFlags,
    labels: parameters.preferredAudioLabels,
  };
  return (format) => {
    const { sampleMimeType, selectionFlags = 0, channelCount = 0, sampleRate = 0, bitrate = 0 } = format;
    const isWithin = channelCount <= parameters.maxAudioChannelCount && bitrate <= parameters.maxAudioBitrate;
    if (!isWithin && !exceedAudioConstraintsIfNecessary) return undefined;
    const sign = isWithin ? 1 : -1;
    const traits = [
      options.allowAudioMixedMimeTypeAdaptiveness ? '' : sampleMimeType,
      options.allowAudioMixedSampleRateAdaptiveness ? '' : sampleRate,
      options.allowAudioMixedChannelCountAdaptiveness ? '' : channelCount,
    ];
    return {
      rank: [
        ...preferenceRank(format, preferences),
        selectionFlags & SelectionFlag.DEFAULT,
        isMainOrPlain(format),
        ...languageRank(format, systemLanguages),
        isWithin,
        placeIn(parameters.preferredAudioMimeTypes, sampleMimeType),
      ],
      quality: () => [parameters.forceLowestBitrate ? -bitrate : 0, sign * channelCount, sign * sampleRate],
      tieBreak: sign * bitrate,
      adaptationKey: isWithin && bitrate > 0 ? traits.join() : undefined,
    };
  };
}
