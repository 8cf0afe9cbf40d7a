import { malformed, overLimit, unsupported } from '../audio-codec';
import { Channel } from './channel';
import { Codebook } from './codebook';
import { Floor } from './floor';
import { Floor0 } from './floor0';
import { Floor1 } from './floor1';
import { Allowance, MAX_CHANNELS, MAX_LINES, MIN_LINES } from './limits';
import { Mapping } from './mapping';
import { PacketReader } from './packet-reader';
import { Residue } from './residue';

const IDENTIFICATION_TYPE = 1;
const SETUP_TYPE = 5;
const SIGNATURE = 'vorbis';

export class Mode {
  constructor(
    readonly isLong: bool,
    readonly mapping: Mapping,
  ) {}
}

/** Reads the start of a header packet. Returns its type, or 0 if the packet is no header. */
export function readHeaderType(reader: PacketReader): i32 {
  const type = reader.read(8);
  for (let i = 0; i < SIGNATURE.length; i++) if (reader.read(8) != SIGNATURE.charCodeAt(i)) return 0;
  return type & 1 && !reader.isOverrun ? type : 0;
}

/** What the identification and setup headers say, sections 4.2.2 and 4.2.4. */
export class Setup {
  sampleRate: i32 = 0;
  shortLines: i32 = 0;
  longLines: i32 = 0;
  readonly channels: Channel[] = [];
  readonly modes: Mode[] = [];
  private readonly books: Codebook[] = [];
  private readonly floors: Floor[] = [];
  private readonly residues: Residue[] = [];
  private readonly mappings: Mapping[] = [];

  /** The reader holds one header and then the other. */
  read(reader: PacketReader): bool {
    const isValid =
      this.readIdentification(reader) &&
      this.readCodebooks(reader) &&
      this.readFloors(reader) &&
      this.readResidues(reader) &&
      this.readMappings(reader) &&
      this.readModes(reader);
    return reader.isOverrun ? malformed('its headers are cut short') : isValid;
  }

  private readIdentification(reader: PacketReader): bool {
    if (readHeaderType(reader) != IDENTIFICATION_TYPE) return malformed('its identification header is missing');
    if (reader.read(32) != 0) return unsupported('it is not Vorbis I');
    const channelCount = reader.read(8);
    this.sampleRate = reader.read(32);
    reader.skip(3 * 32); // Bitrates.
    this.shortLines = (1 << reader.read(4)) >> 1;
    this.longLines = (1 << reader.read(4)) >> 1;
    reader.skip(8); // The framing bit.
    if (channelCount == 0 || this.sampleRate <= 0) return malformed('it has no channels or no sample rate');
    if (channelCount > MAX_CHANNELS) return overLimit('its channels are over the limit of 32');
    if (this.shortLines < MIN_LINES || this.shortLines > this.longLines || this.longLines > MAX_LINES) {
      return malformed('it has impossible block sizes');
    }
    for (let i = 0; i < channelCount; i++) this.channels.push(new Channel(this.longLines));
    return true;
  }

  private readCodebooks(reader: PacketReader): bool {
    if (readHeaderType(reader) != SETUP_TYPE) return malformed('its setup header is missing');
    const allowance = new Allowance();
    for (let left = reader.read(8) + 1; left > 0; left--) {
      const book = new Codebook();
      if (!book.readHeader(reader, allowance)) return false;
      this.books.push(book);
    }
    return true;
  }

  private readFloors(reader: PacketReader): bool {
    reader.skip(16 * (reader.read(6) + 1)); // Placeholders for transforms in the time domain.
    for (let left = reader.read(6) + 1; left > 0; left--) {
      const type = reader.read(16);
      if (type > 1) return malformed('a floor has an unknown type');
      const floor: Floor = type == 0 ? <Floor>new Floor0(this.shortLines, this.longLines) : <Floor>new Floor1();
      if (!floor.readHeader(reader, this.books)) return false;
      this.floors.push(floor);
    }
    return true;
  }

  private readResidues(reader: PacketReader): bool {
    for (let left = reader.read(6) + 1; left > 0; left--) {
      const residue = new Residue();
      if (!residue.readHeader(reader, this.books)) return false;
      this.residues.push(residue);
    }
    return true;
  }

  private readMappings(reader: PacketReader): bool {
    for (let left = reader.read(6) + 1; left > 0; left--) {
      const mapping = new Mapping(this.channels);
      if (!mapping.readHeader(reader, this.floors, this.residues)) return false;
      this.mappings.push(mapping);
    }
    return true;
  }

  private readModes(reader: PacketReader): bool {
    for (let left = reader.read(6) + 1; left > 0; left--) {
      const isLong = reader.readFlag();
      if (reader.read(32) != 0) return malformed('a mode has an unknown window or transform');
      const mapping = reader.read(8);
      if (mapping >= this.mappings.length) return malformed('it names a mapping that it lacks');
      this.modes.push(new Mode(isLong, this.mappings[mapping]));
    }
    return reader.readFlag() || malformed('its setup header lacks its framing bit');
  }
}
