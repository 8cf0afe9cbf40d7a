import fc from 'fast-check';
import { expect, it } from 'vitest';
import { CueSchedule } from '../../../src/renderers/text/cue-schedule.js';

const step = fc.record({ startTimeUs: fc.nat(30), durationUs: fc.nat(20), askedUs: fc.nat(50) });

it('finds the cues that a search of all would, however they overlap and in whatever order they come', () => {
  const property = fc.property(fc.array(step, { maxLength: 40, size: 'max' }), (steps) => {
    const [schedule, all] = [new CueSchedule(), []];
    for (const { startTimeUs, durationUs, askedUs } of steps) {
      const endTimeUs = durationUs ? startTimeUs + durationUs : undefined;
      all.push({ startTimeUs, endTimeUs, cues: [{ text: String(all.length) }] });
      schedule.add(all.slice(-1));
      const begun = all.filter((entry) => entry.startTimeUs <= askedUs).sort((a, b) => a.startTimeUs - b.startTimeUs);
      const shown = begun.filter((entry) => (entry.endTimeUs ? entry.endTimeUs > askedUs : entry === begun.at(-1)));
      expect(schedule.at(askedUs).cues).toEqual(shown.flatMap(({ cues }) => cues));
    }
  });
  fc.assert(property, { seed: 1 });
});
