import type { CoreInstance } from '../../wasm/core.js';
import { parseProgramAssociation, parseProgramMap, type ProgramMap } from './program-tables.js';

const PAT_PID = 0;

export interface ProgramDirectoryOptions {
  core: CoreInstance;
  /** The handle of a `TsParser`. */
  parser: number;
  /** A table is about to take this PID. */
  onClaim?(pid: number): void;
}

/** Follows the program association table, and has a parser read the maps that it names. */
export class ProgramDirectory {
  /** Of the tables. */
  readonly pids = new Set([PAT_PID]);
  /** Of all programs, once a single section has listed them. */
  programNumbers: readonly number[] | undefined;
  readonly #options: ProgramDirectoryOptions;

  constructor(options: ProgramDirectoryOptions) {
    this.#options = options;
    options.core.exports.tsReadTablesFrom(options.parser, PAT_PID);
  }

  /** Takes the parser's table event, and returns the program map if it is one. */
  read(pid: number, section: Uint8Array): ProgramMap | undefined {
    if (pid !== PAT_PID) return parseProgramMap(section);
    const table = parseProgramAssociation(section);
    if (!table) return undefined;
    const { core, parser } = this.#options;
    const listed = new Set([PAT_PID, ...table.programs.map((program) => program.pid)]);
    this.programNumbers = table.isWhole ? table.programs.map(({ programNumber }) => programNumber) : undefined;
    for (const old of table.isWhole ? this.pids : []) {
      if (!listed.has(old) && this.pids.delete(old)) core.exports.tsSetReader(parser, old, 0);
    }
    for (const added of listed) {
      if (this.pids.has(added)) continue;
      this.pids.add(added);
      this.#options.onClaim?.(added);
      core.exports.tsReadTablesFrom(parser, added);
    }
    return undefined;
  }
}
