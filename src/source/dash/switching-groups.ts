import type { Format, TrackType } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import type { TrackGroup } from '../../model/tracks.js';
import type { AdaptationSet, Period, Representation } from './manifest.js';

/** A track that comes along in the segments of another. */
export interface EmbeddedGroup {
  readonly group: TrackGroup;
  /** Among the container's tracks of its type. */
  readonly ordinal: number;
}

/** The representations of one adaptation set, or of several that switch together. */
export interface SwitchingGroup extends TrackGroup {
  /** In the order of `formats`. */
  readonly representations: readonly Representation[];
  readonly captionFormats: readonly Format[];
  readonly embedded: readonly EmbeddedGroup[];
}

export function switchingGroupsOf({ adaptationSets }: Period): SwitchingGroup[] {
  const groupBySet = new Map(adaptationSets.map((set) => [set, [set]]));
  for (const set of adaptationSets) {
    for (const other of adaptationSets.filter(({ id, type }) => type === set.type && set.switchesTo.includes(id))) {
      const joined = [...new Set([...(groupBySet.get(set) ?? []), ...(groupBySet.get(other) ?? [])])];
      for (const member of joined) groupBySet.set(member, joined);
    }
  }
  return [...new Set(groupBySet.values())].map((sets) => groupOf(adaptationSets.filter((set) => sets.includes(set))));
}

/** Without what only this folder needs, since it reaches the user. */
export function trackGroupOf({ id, type, formats }: SwitchingGroup): TrackGroup {
  return { id, type, formats };
}

function groupOf(sets: readonly AdaptationSet[]): SwitchingGroup {
  const [{ id, type }] = sets;
  const representations = sets.flatMap((set) => set.representations);
  const captionFormats = representations.find((it) => it.captionFormats.length)?.captionFormats ?? [];
  const muxedAudioFormat = representations.find((it) => it.muxedAudioFormat)?.muxedAudioFormat;
  const embed = (embeddedType: TrackType, format: Format, ordinal = 0): EmbeddedGroup => {
    const ownId = `${id}:${embeddedType}:${ordinal}`;
    return { group: { id: ownId, type: embeddedType, formats: [{ ...format, id: ownId }] }, ordinal };
  };
  const embedded = captionFormats.map((format, ordinal) => embed('text', format, ordinal));
  if (muxedAudioFormat) embedded.unshift(embed('audio', muxedAudioFormat));
  if (representations.some((it) => it.hasEventMessages)) {
    embedded.push(embed('metadata', { sampleMimeType: MimeType.APPLICATION_EMSG }));
  }
  return { id, type, formats: representations.map(({ format }) => format), representations, captionFormats, embedded };
}
