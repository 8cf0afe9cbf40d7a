import { malformed } from '../audio-codec';
import { Channel } from './channel';
import { uncouple } from './coupling';
import { Floor, FloorState } from './floor';
import { bitWidth, PacketReader } from './packet-reader';
import { Bundle, Residue } from './residue';

const bundle = new Bundle();

class CouplingStep {
  constructor(
    readonly magnitude: Channel,
    readonly angle: Channel,
  ) {}
}

/** Says which floor and residue each channel has, and which channels are coupled. Sections 4.2.4 and 4.3. */
export class Mapping {
  private readonly steps: CouplingStep[] = [];
  /** By channel. */
  private readonly submaps: i32[] = [];
  /** By submap. */
  private readonly floors: Floor[] = [];
  private readonly residues: Residue[] = [];

  constructor(private readonly channels: Channel[]) {}

  readHeader(reader: PacketReader, floors: Floor[], residues: Residue[]): bool {
    if (reader.read(16) != 0) return malformed('a mapping has an unknown type');
    const submapCount = reader.readFlag() ? reader.read(4) + 1 : 1;
    if (reader.readFlag() && !this.readCouplingSteps(reader)) return malformed('it couples impossible channels');
    if (reader.read(2) != 0) return malformed('a mapping has reserved bits set');
    for (let i = 0; i < this.channels.length; i++) {
      this.submaps.push(submapCount > 1 ? reader.read(4) : 0);
      if (this.submaps[i] >= submapCount) return malformed('it names a submap that it lacks');
    }
    for (let submap = 0; submap < submapCount; submap++) {
      reader.skip(8); // A time configuration, which Vorbis I does not use.
      const floor = reader.read(8);
      const residue = reader.read(8);
      if (floor >= floors.length || residue >= residues.length) {
        return malformed('it names a floor or residue that it lacks');
      }
      this.floors.push(floors[floor]);
      this.residues.push(residues[residue]);
    }
    return true;
  }

  /** Gives a spectrum to each channel that has a floor. A packet may end anywhere: that is how a bitrate is capped. */
  readSpectra(reader: PacketReader, lineCount: i32): bool {
    const channels = this.channels;
    for (let i = 0; i < channels.length; i++) {
      const channel = channels[i];
      const state = this.floors[this.submaps[i]].read(reader, channel.floorData);
      if (state == FloorState.CORRUPT && !reader.isOverrun) return malformed('a floor names a codebook that it lacks');
      channel.hasFloor = channel.hasResidue = state == FloorState.USED && !reader.isOverrun;
    }
    for (let i = 0; i < this.steps.length; i++) {
      const step = this.steps[i];
      if (step.magnitude.hasResidue || step.angle.hasResidue) step.magnitude.hasResidue = step.angle.hasResidue = true;
    }
    this.readResidues(reader, lineCount);
    for (let i = this.steps.length - 1; i >= 0; i--) {
      uncouple(this.steps[i].magnitude.block, this.steps[i].angle.block, lineCount);
    }
    for (let i = 0; i < channels.length; i++) {
      const channel = channels[i];
      if (channel.hasFloor) this.floors[this.submaps[i]].apply(channel.block, lineCount, channel.floorData);
    }
    return true;
  }

  private readCouplingSteps(reader: PacketReader): bool {
    const channelBits = bitWidth(this.channels.length - 1);
    for (let left = reader.read(8) + 1; left > 0; left--) {
      const magnitude = reader.read(channelBits);
      const angle = reader.read(channelBits);
      if (magnitude == angle || max(magnitude, angle) >= this.channels.length) return false;
      this.steps.push(new CouplingStep(this.channels[magnitude], this.channels[angle]));
    }
    return true;
  }

  private readResidues(reader: PacketReader, lineCount: i32): void {
    for (let submap = 0; submap < this.residues.length; submap++) {
      bundle.count = 0;
      for (let i = 0; i < this.channels.length; i++) {
        if (this.submaps[i] == submap) bundle.add(this.channels[i].block, this.channels[i].hasResidue);
      }
      this.residues[submap].read(reader, bundle, lineCount);
    }
  }
}
