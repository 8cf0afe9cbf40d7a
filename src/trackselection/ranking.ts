// What the rules for each type of track have in common.
import { type Format, RoleFlag } from '../model/format.js';
import { normalizeLanguage } from '../model/language.js';

/** Compared from the first element on. Higher is better. */
export type Rank = readonly (number | boolean)[];

/** What a rule makes of one track. */
export interface Verdict {
  readonly rank: Rank;
  /** Among tracks of equal rank. It may depend on the size of the adaptive set that the track is in. */
  quality?(setSize: number): Rank;
  /** Last of all, and only within a language, so that the bit rate never chooses the language. */
  readonly tieBreak?: number;
  /** Tracks of one group with equal keys form an adaptive set. Without one, it plays alone. */
  readonly adaptationKey?: string;
}

/** Gives nothing for a track that must not play. `formats` are those of its group. */
export type Rule = (format: Format, formats: readonly Format[]) => Verdict | undefined;

export interface Preferences {
  readonly languages: readonly string[];
  readonly roleFlags: number;
  readonly labels: readonly string[];
}

export function compareRanks(a: Rank, b: Rank): number {
  const index = a.findIndex((value, i) => value !== b[i]);
  return index < 0 ? 0 : Number(a[index]) - Number(b[index]);
}

/** Every ranking opens with this. It is all zeros if nothing matches. */
export function preferenceRank(format: Format, { languages, roleFlags, labels }: Preferences): number[] {
  return [...languageRank(format, languages), roleScore(format, roleFlags), placeIn(labels, format.label)];
}

/** The place of the first language that matches, and then how well. */
export function languageRank({ language }: Format, languages: readonly string[]): [number, number] {
  const scores = languages.map((wanted) => languageScore(language, wanted));
  const index = scores.findIndex(Boolean);
  return index < 0 ? [0, 0] : [languages.length - index, scores[index]];
}

/** 4 if equal, 3 if one refines the other, 2 for the same main language, and otherwise 0. */
export function languageScore(first: string | undefined, second: string | undefined): number {
  const [a, b] = [first, second].map(languageOf);
  if (!a || !b) return 0;
  if (a === b) return 4;
  if (a.startsWith(`${b}-`) || b.startsWith(`${a}-`)) return 3;
  return a.split('-')[0] === b.split('-')[0] ? 2 : 0;
}

export function languageOf(tag: string | undefined): string | undefined {
  return normalizeLanguage(tag?.replaceAll('_', '-'));
}

/** Highest for the first of the list, and 0 for what is not in it. */
export function placeIn(list: readonly string[], value: string | undefined): number {
  const index = value === undefined ? -1 : list.indexOf(value);
  return index < 0 ? 0 : list.length - index;
}

export function isMainOrPlain({ roleFlags = 0 }: Format): boolean {
  return roleFlags === 0 || (roleFlags & RoleFlag.MAIN) !== 0;
}

/** The very roles that are wanted beat any number of shared ones. */
function roleScore({ roleFlags = 0 }: Format, wanted: number): number {
  if (wanted !== 0 && roleFlags === wanted) return Infinity;
  return (roleFlags & wanted).toString(2).replaceAll('0', '').length;
}
