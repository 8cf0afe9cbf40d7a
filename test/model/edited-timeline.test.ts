import fc from 'fast-check';
import { expect, it } from 'vitest';
import { FakeTimeline } from 'exowasm/testing';
import { replaceRange } from '../../src/model/list-edits.js';
import { ConcatenatedTimeline } from '../../src/model/timeline/concatenated-timeline.js';

const TIMELINES = [0, 1, 2].map((count) => new FakeTimeline(['a', 'b'].slice(0, count)));
const child = fc.record({ timeline: fc.constantFrom(...TIMELINES), shuffleRank: fc.nat(3) });
const edit = fc.record({ from: fc.nat(8), count: fc.nat(3), added: fc.array(child, { maxLength: 4 }) });

function shuffledUids(timeline) {
  const uids = [];
  for (let at = timeline.getFirstWindowIndex(true); at !== undefined; at = timeline.getNextWindowIndex(at, 0, true))
    uids.push(timeline.getPeriod(timeline.getWindow(at).firstPeriodIndex).uid);
  return uids;
}

it('plays by rising rank when it is derived from the timeline before an edit', () => {
  const property = fc.property(fc.array(edit), (edits) => {
    let [children, keyCount, previous] = [[], 0, undefined];
    for (const { from, count, added } of edits) {
      const keyed = added.map((fields) => ({ ...fields, key: `k${keyCount++}` }));
      children = replaceRange(children, from, from + count, keyed);
      previous = new ConcatenatedTimeline(children, { previous });
      const byRank = children.toSorted((a, b) => a.shuffleRank - b.shuffleRank);
      expect(shuffledUids(previous)).toEqual(byRank.flatMap((one) => shuffledUids(new ConcatenatedTimeline([one]))));
    }
  });
  fc.assert(property, { seed: 1 });
});
