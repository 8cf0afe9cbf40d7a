// The program association and program map tables, ITU-T H.222.0 clauses 2.4.4.3 and 2.4.4.8.
import { normalizeLanguage } from '../../model/language.js';

const TableId = { PAT: 0, PMT: 2 } as const;
const SECTION_HEADER_BYTES = 8;
const PID_MASK = 0x1fff;
const LENGTH_MASK = 0xfff;
/** Stands for the network information table. */
const NETWORK_PROGRAM = 0;

export interface Descriptor {
  readonly tag: number;
  readonly data: Uint8Array;
}

export interface ElementaryStream {
  readonly pid: number;
  readonly streamType: number;
  readonly descriptors: readonly Descriptor[];
}

export interface ProgramMap {
  readonly programNumber: number;
  readonly descriptors: readonly Descriptor[];
  readonly streams: readonly ElementaryStream[];
}

export interface ProgramAssociation {
  /** Whether this section is the whole table. */
  readonly isWhole: boolean;
  readonly programs: readonly { readonly programNumber: number; readonly pid: number }[];
}

/** Takes a section without its CRC. `undefined` if it is another table, or one that is not in force yet. */
export function parseProgramAssociation(section: Uint8Array): ProgramAssociation | undefined {
  if (!isCurrent(section, TableId.PAT)) return undefined;
  const programs = [];
  for (let at = SECTION_HEADER_BYTES; at + 4 <= section.length; at += 4) {
    const programNumber = u16(section, at);
    if (programNumber !== NETWORK_PROGRAM) programs.push({ programNumber, pid: u16(section, at + 2) & PID_MASK });
  }
  return { isWhole: section[7] === 0, programs };
}

/** As above. The result shares no memory with the section. */
export function parseProgramMap(section: Uint8Array): ProgramMap | undefined {
  if (!isCurrent(section, TableId.PMT)) return undefined;
  let at = SECTION_HEADER_BYTES + 2; // PCR_PID
  const readDescriptors = (): Descriptor[] => {
    const start = at + 2;
    at = start + (u16(section, at) & LENGTH_MASK);
    return parseDescriptors(section.subarray(start, at));
  };
  const descriptors = readDescriptors();
  const streams = [];
  while (at + 5 <= section.length) {
    const [streamType, pid] = [section[at], u16(section, at + 1) & PID_MASK];
    at += 3;
    streams.push({ pid, streamType, descriptors: readDescriptors() });
  }
  return { programNumber: u16(section, 3), descriptors, streams };
}

export function textOf(bytes: Uint8Array, length: number): string {
  return String.fromCharCode(...bytes.subarray(0, length));
}

/** The ISO 639-2 code that starts `bytes`, as a BCP 47 tag. */
export function languageAt(bytes: Uint8Array): string | undefined {
  return normalizeLanguage(/^[a-z]{2,3}/i.exec(textOf(bytes, 3))?.[0]);
}

/** The whole entries of a list. */
export function entriesOf(bytes: Uint8Array, entryBytes: number): Uint8Array[] {
  const length = Math.floor(bytes.length / entryBytes);
  return Array.from({ length }, (_, index) => bytes.subarray(index * entryBytes, (index + 1) * entryBytes));
}

function isCurrent(section: Uint8Array, tableId: number): boolean {
  return section.length >= SECTION_HEADER_BYTES && section[0] === tableId && (section[5] & 1) === 1;
}

function parseDescriptors(bytes: Uint8Array): Descriptor[] {
  const descriptors = [];
  for (let at = 0; at + 2 <= bytes.length; at += 2 + bytes[at + 1]) {
    descriptors.push({ tag: bytes[at], data: bytes.slice(at + 2, at + 2 + bytes[at + 1]) });
  }
  return descriptors;
}

function u16(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 8) | bytes[at + 1];
}
