import { isWithin } from '../vectors';
import { channelId, CouplingPoint } from './coupling';
import { Filterbank } from './filterbank';
import { ChannelElement, RawDataBlock } from './raw-data-block';
import { FRAME_BYTES, MAX_AMPLITUDE, MAX_CHANNELS } from './syntax';

/** The stages after a block has been read: coupling, TNS and the filterbanks. It holds what one frame leaves the next. */
export class Synthesis {
  /** By output channel. */
  private readonly filterbanks: StaticArray<Filterbank> = new StaticArray<Filterbank>(MAX_CHANNELS);

  constructor() {
    for (let i = 0; i < MAX_CHANNELS; i++) this.filterbanks[i] = new Filterbank();
  }

  reset(block: RawDataBlock): void {
    for (let i = 0; i < MAX_CHANNELS; i++) this.filterbanks[i].reset();
    for (let tag = 0; tag < block.couplings.length; tag++) {
      const coupling = block.couplings[tag];
      if (coupling) coupling.filterbank.reset();
    }
  }

  /**
   * Writes a frame to each plane. Returns false if the sound is absurdly loud, or not finite.
   * Precondition: the block's elements have outputs that are distinct, and below `channelCount`.
   */
  run(block: RawDataBlock, planes: usize, strideBytes: i32, channelCount: i32): bool {
    for (let tags = block.couplingTags; tags; tags &= tags - 1) block.couplings[ctz(tags)]!.prepare();
    let missing = (1 << channelCount) - 1;
    for (let i = 0; i < block.elementCount; i++) {
      const element = block.elements[i];
      for (let side = 0; side < element.channelCount; side++) {
        const plane = planes + (element.firstOutput + side) * strideBytes;
        this.synthesiseChannel(block, plane, element, side);
        if (!isWithin(plane, FRAME_BYTES, MAX_AMPLITUDE)) return false;
        missing &= ~(1 << (element.firstOutput + side));
      }
    }
    for (; missing; missing &= missing - 1) {
      this.filterbanks[ctz(missing)].reset();
      memory.fill(planes + ctz(missing) * strideBytes, 0, FRAME_BYTES);
    }
    return true;
  }

  private synthesiseChannel(block: RawDataBlock, plane: usize, element: ChannelElement, side: i32): void {
    const stream = block.streams[element.firstStream + side];
    const id = channelId(element.type, element.tag, side);
    couple(block, stream.spectrum, id, CouplingPoint.BEFORE_TNS);
    stream.tns.apply(stream.spectrum);
    couple(block, stream.spectrum, id, CouplingPoint.AFTER_TNS);
    this.filterbanks[element.firstOutput + side].synthesise(plane, stream.spectrum, stream.info);
    couple(block, plane, id, CouplingPoint.AFTER_FILTERBANK);
  }
}

function couple(block: RawDataBlock, target: usize, id: i32, point: CouplingPoint): void {
  for (let tags = block.couplingTags; tags; tags &= tags - 1) {
    const coupling = block.couplings[ctz(tags)]!;
    if (coupling.point == point) coupling.addTo(target, id);
  }
}
