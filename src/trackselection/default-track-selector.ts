import { type Format, SelectionFlag } from '../model/format.js';
import { FormatSupport } from '../model/tracks.js';
import type { TrackCandidate, TrackSelection, TrackSelectionParameters, TrackSelector } from './track-selector.js';

/** Chooses the audio track that can be played, by language, default flag, channels and rate, in that order. */
export class DefaultTrackSelector implements TrackSelector {
  selectTracks(candidates: readonly TrackCandidate[], parameters: TrackSelectionParameters): readonly TrackSelection[] {
    if (parameters.disabledTrackTypes.includes('audio')) return [];
    return candidates
      .filter(({ group }) => group.type === 'audio')
      .flatMap(({ group, support }) =>
        group.formats
          .map((format, index) => ({ group, index, rank: rankOf(format, parameters) }))
          .filter(({ index }) => support[index] === FormatSupport.HANDLED),
      )
      .sort((a, b) => b.rank.map((value, i) => value - a.rank[i]).find(Boolean) ?? 0)
      .slice(0, 1)
      .map(({ group, index }) => ({ group, trackIndices: [index] }));
  }
}

function rankOf(format: Format, { preferredAudioLanguages }: TrackSelectionParameters): number[] {
  const { language = '', selectionFlags = 0, channelCount = 0, sampleRate = 0 } = format;
  const place = preferredAudioLanguages.findIndex((wanted) => mainLanguage(wanted) === mainLanguage(language));
  const languageRank = place < 0 ? 0 : preferredAudioLanguages.length - place;
  return [languageRank, selectionFlags & SelectionFlag.DEFAULT, channelCount, sampleRate];
}

function mainLanguage(tag: string): string {
  return tag.toLowerCase().split('-')[0];
}
