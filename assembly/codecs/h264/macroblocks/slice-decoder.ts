import { BitReader } from '../../../bits/bit-reader';
import { Picture } from '../stream/picture';
import { Slice } from '../stream/slice';
import { CabacReader } from './cabac-reader';
import { Canvas } from './canvas';
import { CavlcReader } from './cavlc-reader';
import { MacroblockDecoder } from './macroblock-decoder';
import { MacroblockTable } from './macroblock-table';
import { Neighbourhood } from './neighbourhood';
import { SliceReferences } from './slice-references';
import { Scaling } from './scaling';
import { SyntaxReader } from './syntax-reader';

/** Decodes slice_data, ITU-T H.264 clause 7.3.4, into a picture that is not yet deblocked. */
export class SliceDecoder {
  private readonly around: Neighbourhood;
  private readonly canvas: Canvas;
  private readonly scaling: Scaling;
  private readonly references: SliceReferences;
  private readonly cabac: MacroblockDecoder<CabacReader>;
  private readonly cavlc: MacroblockDecoder<CavlcReader>;

  constructor(readonly table: MacroblockTable = new MacroblockTable()) {
    const around = new Neighbourhood();
    const canvas = new Canvas();
    const scaling = new Scaling();
    const references = new SliceReferences();
    this.around = around;
    this.canvas = canvas;
    this.scaling = scaling;
    this.references = references;
    this.cabac = new MacroblockDecoder<CabacReader>(new CabacReader(around), around, canvas, scaling, references);
    this.cavlc = new MacroblockDecoder<CavlcReader>(new CavlcReader(around), around, canvas, scaling, references);
  }

  /**
   * Returns whether the data was sound. The macroblocks that it decodes get a slice number in the table. A damaged
   * slice ends before the macroblock where that shows.
   *
   * Precondition: the table was started for `picture`, which has the slice's first macroblock. `bits` is at the end of
   * the header. The lists that the slice's type uses are not empty.
   */
  decode(slice: Slice, bits: BitReader, picture: Picture): bool {
    this.scaling.use(slice.pps);
    this.references.use(slice, picture);
    this.around.startSlice(this.table, picture.motion, slice.firstMacroblock);
    if (slice.pps.usesCabac) return this.decodeWith<CabacReader>(this.cabac, slice, bits, picture);
    return this.decodeWith<CavlcReader>(this.cavlc, slice, bits, picture);
  }

  private decodeWith<Reader extends SyntaxReader>(
    decoder: MacroblockDecoder<Reader>,
    slice: Slice,
    bits: BitReader,
    picture: Picture,
  ): bool {
    const around = this.around;
    const sliceNumber = ++this.table.sliceCount;
    decoder.reader.start(slice, bits);
    decoder.startSlice(slice);
    do {
      const macroblock = around.current;
      macroblock.clear();
      this.canvas.moveTo(picture, around.x, around.y);
      if (!decoder.decode(slice, macroblock)) return false;
      macroblock.sliceNumber = sliceNumber;
      macroblock.filterMode = u8(slice.filterMode);
      macroblock.filterOffsetA = i8(slice.filterOffsetA);
      macroblock.filterOffsetB = i8(slice.filterOffsetB);
      around.advance();
    } while (around.y < picture.heightInMbs && !decoder.reader.readIsLast());
    return true;
  }
}
