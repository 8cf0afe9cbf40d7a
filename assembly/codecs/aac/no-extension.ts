import { BitReader } from '../../bits/bit-reader';
import { unsupported } from '../audio-codec';
import { Signal, StreamConfig } from './config';
import { RawDataBlock } from './raw-data-block';

/** Stands for `HeExtension` in the module without SBR. It fails each sample that the other might treat differently. */
export class NoExtension {
  readonly isOn: bool = false;
  readonly upsampling: i32 = 1;
  hasFault: bool = false;

  constructor(private readonly config: StreamConfig) {}

  outputChannels(coreChannels: i32): i32 {
    return coreChannels;
  }

  reset(): void {}

  forgetElements(): void {}

  interrupt(): void {}

  detect(block: RawDataBlock, _source: BitReader): void {
    if (this.config.sbr == Signal.ABSENT) return;
    let hasSbr = this.config.sbr == Signal.PRESENT;
    for (let i = 0; i < block.elementCount; i++) if (block.elements[i].sbrEndBits) hasSbr = true;
    if (hasSbr) this.hasFault = !unsupported('it has SBR');
  }

  run(_block: RawDataBlock, _source: BitReader, _planes: usize, _strideBytes: i32, _coreChannels: i32): bool {
    return true;
  }
}
