import { SelectionFlag } from '../model/format.js';
import { languageOf, languageScore, preferenceRank, type Rule } from './ranking.js';
import type { TrackSelectionParameters } from './track-selection-parameters.js';

export function textRule(parameters: TrackSelectionParameters, audioLanguage: string | undefined): Rule {
  const preferences = {
    languages: parameters.preferredTextLanguages,
    roleFlags: parameters.preferredTextRoleFlags,
    labels: parameters.preferredTextLabels,
  };
  return (format) => {
    const flags = (format.selectionFlags ?? 0) & ~parameters.ignoredTextSelectionFlags;
    const isDefault = (flags & SelectionFlag.DEFAULT) !== 0;
    const isForced = (flags & SelectionFlag.FORCED) !== 0;
    const isUndetermined = !languageOf(format.language);
    const [place, score, role, label] = preferenceRank(format, preferences);
    const language = score || Number(isUndetermined && parameters.selectUndeterminedTextLanguage);
    const audioMatch =
      languageScore(format.language, audioLanguage) || Number(isUndetermined && !languageOf(audioLanguage));
    // Who asks for captions in a language does not want them in another.
    const isPreferred = language > 0 || label > 0 || (role > 0 && !preferences.languages.length);
    if (!isPreferred && !isDefault && !(isForced && audioMatch > 0) && !parameters.selectTextByDefault)
      return undefined;
    return { rank: [place, language, role, label, isDefault, language > 0 ? !isForced : isForced, audioMatch] };
  };
}
