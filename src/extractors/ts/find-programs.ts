import { malformedContainer, unsupportedContainer } from '../../model/errors.js';
import { tooLarge } from '../../model/limits.js';
import type { CoreInstance } from '../../wasm/core.js';
import type { ExtractorInput } from '../extractor.js';
import { PushParser } from '../push-parser.js';
import { ProgramDirectory } from './program-directory.js';
import type { ProgramMap } from './program-tables.js';
import type { StreamList } from './stream-list.js';

const MAX_BYTES_BEFORE_PROGRAM = 64 * 1024 * 1024;
/** A recording of one program often still lists the others of its multiplex, whose maps never come. */
const MAX_BYTES_BETWEEN_PROGRAMS = 4 * 1024 * 1024;
const MAX_PROGRAMS = 256;

/** The first map of each program to read. One without audio or video is read alone only if there is no other. */
export async function findPrograms(core: CoreInstance, input: ExtractorInput, list: StreamList): Promise<ProgramMap[]> {
  const handle = core.exports.tsCreate(Number(list.mode !== 'hls'));
  const directory = new ProgramDirectory({ core, parser: handle });
  const seenNumbers = new Set<number>();
  const found = new Map<number, ProgramMap>();
  let endPosition = MAX_BYTES_BEFORE_PROGRAM;
  const onEvent = (_event: number, pid: number, section: Uint8Array): void => {
    const program = directory.read(pid, section);
    if (!program || found.has(program.programNumber) || found.size === MAX_PROGRAMS) return;
    seenNumbers.add(program.programNumber);
    if (!list.streamsOf(program, directory.pids).length) return;
    found.set(program.programNumber, program);
    endPosition = Math.min(endPosition, input.position + MAX_BYTES_BETWEEN_PROGRAMS);
  };
  const parser = new PushParser({ core, handle, onEvent });
  const wantsAll = list.mode === 'multi-pmt';
  let hasMore = true;
  while (hasMore && input.position <= endPosition) {
    hasMore = await parser.feed(input);
    const first = wantsAll ? undefined : [...found.values()].find((program) => list.hasMedia(program));
    if (first) return [first];
    if (found.size && directory.programNumbers?.every((number) => seenNumbers.has(number))) break;
  }
  if (found.size) return [...found.values()].slice(0, wantsAll ? undefined : 1);
  const missing = 'this MPEG-TS has no program map (PMT) that lists a known stream';
  throw hasMore
    ? unsupportedContainer(`${missing}: ${tooLarge('what precedes the program map', MAX_BYTES_BEFORE_PROGRAM)}`)
    : malformedContainer(missing);
}
