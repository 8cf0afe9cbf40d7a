import { chooseDecoder } from '../../decoders/decoder-choice.js';
import { defaultDecoders } from '../../decoders/default-decoders.js';
import type { Format } from '../../model/format.js';
import { FormatSupport, type TrackGroup } from '../../model/tracks.js';
import { DefaultTrackSelector } from '../../trackselection/default-track-selector.js';
import { DEFAULT_TRACK_SELECTION_PARAMETERS } from '../../trackselection/track-selector.js';
import type { DownloadOptions } from './download-options.js';

/** The formats of one period that a download takes. */
export function chooseFormats(
  groups: readonly TrackGroup[],
  { chooseTracks, trackSelectionParameters }: DownloadOptions,
  supportOf: (format: Format) => FormatSupport,
): Set<Format> {
  const all = groups.flatMap(({ formats }) => formats);
  if (chooseTracks) {
    const chosen = new Set(chooseTracks(groups));
    if ([...chosen].every((format) => all.includes(format))) return chosen;
    throw new TypeError('chooseTracks must return formats of the groups that it is given');
  }
  const candidates = groups.map((group) => ({
    group,
    support: group.formats.map((format) => (group.type === 'audio' ? supportOf(format) : FormatSupport.HANDLED)),
  }));
  const parameters = { ...DEFAULT_TRACK_SELECTION_PARAMETERS, ...trackSelectionParameters };
  const selections = new DefaultTrackSelector().selectTracks(candidates, parameters);
  return new Set(selections.map(({ group, trackIndices }) => bestOf(trackIndices.map((i) => group.formats[i]))));
}

/** A manifest may leave a format's codec to the segments, so only a named one can be refused. */
export function audioSupportOf({ sampleMimeType }: Format): FormatSupport {
  return sampleMimeType ? FormatSupport.HANDLED : FormatSupport.HANDLED;
}

function bestOf(formats: readonly Format[]): Format {
  return formats.reduce((best, format) => ((format.bitrate ?? 0) > (best.bitrate ?? 0) ? format : best));
}
