// A target has a `name`, `loadCorpus()`, `mutate(member, other, dice)` to make an input, and `run(input, onOutput)`,
// which throws what it finds. A slow one takes only a `share` of the count.
import { Dice } from '../dice.js';
import { DECODER_TARGETS } from './decoders.js';
import { EXTRACTOR_TARGETS } from './extractors.js';
import { PARSER_TARGETS } from './parsers.js';

export const TARGETS = [...EXTRACTOR_TARGETS, ...DECODER_TARGETS, ...PARSER_TARGETS];

export function inputOf(target, corpus, seed) {
  const dice = new Dice(target.name, seed);
  const member = dice.pick(corpus);
  return { origin: member.origin, ...target.mutate(member, dice.pick(corpus), dice) };
}
