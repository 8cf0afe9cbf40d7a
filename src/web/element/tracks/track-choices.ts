import type { Format, TrackType } from '../../../model/format.js';
import { FormatSupport, type TrackGroupState } from '../../../model/tracks.js';
import type { Player } from '../../../player/player.js';

/** A group as a menu offers it. */
export interface TrackChoice {
  /** The same for as long as it is the same track. */
  readonly key: string;
  readonly group: TrackGroupState;
  /** Those that can be played. */
  readonly trackIndices: readonly number[];
  readonly format: Format;
  /** Never empty, and unique, since menus tell tracks apart by it. */
  readonly label: string;
  readonly isSelected: boolean;
}

export function choicesOf(player: Player | undefined, type: TrackType): TrackChoice[] {
  const choices: TrackChoice[] = [];
  for (const group of player?.getCurrentTracks().groups ?? []) {
    const trackIndices = [...group.formats.keys()].filter((index) => group.support[index] === FormatSupport.HANDLED);
    if (group.type !== type || !trackIndices.length) continue;
    const format = group.formats[trackIndices[0]];
    const number = choices.length + 1;
    const name = format.label || nameOfLanguage(format.language) || `Track ${number}`;
    const label = choices.some((choice) => choice.label === name) ? `${name} ${number}` : name;
    const key = [player?.getCurrentEntryId(), group.id, label, number].join('\n');
    choices.push({ key, group, trackIndices, format, label, isSelected: group.selected.includes(true) });
  }
  return choices;
}

/** Replaces the overrides of one type. Without a `choice`, the player chooses again. */
export function overrideTracks(
  player: Player,
  type: TrackType,
  choice: Pick<TrackChoice, 'group' | 'trackIndices'> | 'off' | undefined,
): void {
  const { overrides, disabledTrackTypes } = player.getTrackSelectionParameters();
  const added = typeof choice === 'object' ? [{ group: choice.group, trackIndices: choice.trackIndices }] : [];
  player.setTrackSelectionParameters({
    overrides: [...overrides.filter(({ group }) => group.type !== type), ...added],
    disabledTrackTypes: [...disabledTrackTypes.filter((other) => other !== type), ...(choice === 'off' ? [type] : [])],
  });
}

function nameOfLanguage(language: string | undefined): string | undefined {
  try {
    return language && new Intl.DisplayNames(undefined, { type: 'language' }).of(language);
  } catch {
    return language; // It is no BCP 47 tag.
  }
}
