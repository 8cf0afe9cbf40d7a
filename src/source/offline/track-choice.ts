import { defaultDecoders } from '../../decoders/default-decoders.js';
import type { Format } from '../../model/format.js';
import { FormatSupport, type TrackGroup } from '../../model/tracks.js';
import { DefaultTrackSelector } from '../../trackselection/default-track-selector.js';
import type { TrackCandidate } from '../../trackselection/track-selector.js';
import type { DownloadOptions } from './download-options.js';

/** The formats of one period that a download takes. */
export function chooseFormats(
  groups: readonly TrackGroup[],
  { chooseTracks, trackSelectionParameters = {} }: DownloadOptions,
): Set<Format> {
  const all = groups.flatMap(({ formats }) => formats);
  if (chooseTracks) {
    const chosen = new Set(chooseTracks(groups));
    if ([...chosen].every((format) => all.includes(format))) return chosen;
    throw new TypeError('chooseTracks must return formats of the groups that it is given');
  }
  const selections = new DefaultTrackSelector().selectTracks(candidatesOf(groups), trackSelectionParameters);
  return new Set(selections.map(({ group, trackIndices }) => bestOf(trackIndices.map((i) => group.formats[i]))));
}

/** Sound that our own decoders play goes first. Without any, the manifest may just be silent about its codecs. */
function candidatesOf(groups: readonly TrackGroup[]): TrackCandidate[] {
  const { HANDLED, UNSUPPORTED_SUBTYPE } = FormatSupport;
  const decoders = defaultDecoders().filter(({ name }) => name !== 'WebCodecs');
  const isDecoded = (format: Format): boolean => decoders.some((decoder) => decoder.supports(format) === HANDLED);
  const hasDecoded = groups.some(({ type, formats }) => type === 'audio' && formats.some(isDecoded));
  return groups.map((group) => {
    const takesAll = group.type !== 'audio' || !hasDecoded;
    return {
      group,
      support: group.formats.map((format) => (takesAll || isDecoded(format) ? HANDLED : UNSUPPORTED_SUBTYPE)),
    };
  });
}

function bestOf(formats: readonly Format[]): Format {
  return formats.reduce((best, format) => ((format.bitrate ?? 0) > (best.bitrate ?? 0) ? format : best));
}
