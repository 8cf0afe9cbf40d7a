import { malformedContainer } from '../../model/errors.js';
import type { ExtractorInput } from '../extractor.js';

/** The bytes from `start` to `end` as an input of their own, whose positions count from `start`. */
export function inputRange(input: ExtractorInput, start: number, end = Infinity): ExtractorInput {
  if (start === 0 && end >= (input.sizeBytes ?? Infinity)) return input;
  const within = (sizeBytes: number): number => Math.max(0, Math.min(sizeBytes, end - input.position));
  return {
    get position() {
      return input.position - start;
    },
    get sizeBytes() {
      return input.sizeBytes === undefined ? undefined : Math.min(input.sizeBytes, end) - start;
    },
    get access() {
      return input.access;
    },
    peek: async (minBytes) => (await input.peek(within(minBytes))).subarray(0, within(Infinity)),
    fill: async (minBytes) => within(await input.fill(within(minBytes))),
    peekInto: (target) => input.peekInto(target.subarray(0, within(target.length))),
    async readExactly(sizeBytes, what) {
      if (within(sizeBytes) < sizeBytes) throw malformedContainer(`cut short in ${what}`);
      return input.readExactly(sizeBytes, what);
    },
    seek: (position) => input.seek(start + position),
    keepFrom: (position) => input.keepFrom(position === undefined ? undefined : start + position),
  };
}
