import { predictIntra16x16, predictIntraChroma } from '../pixels/intra-macroblocks';
import { MAX_QP } from '../stream/pps';
import { Slice, SliceType } from '../stream/slice';
import { Canvas } from './canvas';
import { DirectPredictor } from './direct-prediction';
import { InterPredictor } from './inter-prediction';
import { IntraLuma } from './intra-luma';
import { DIRECT, INTER, INTRA_16X16, INTRA_NXN, Macroblock, PCM, SKIPPED } from './macroblock-table';
import { MotionReader } from './motion-reader';
import { Neighbourhood } from './neighbourhood';
import { ALL_QUARTERS, QUARTERED } from './partitions';
import { SliceReferences } from './slice-references';
import { Residual } from './residual';
import { Scaling } from './scaling';
import { B_DIRECT_16X16, FIRST_P_TYPE, I_NXN, I_PCM, SyntaxReader } from './syntax-reader';
import { VectorPredictor } from './vector-prediction';

const QP_COUNT = MAX_QP + 1;
/** The coded_block_pattern with every block. */
const FULL_PATTERN: u8 = 47;
const ALL_PLANES: u8 = 7;

/** Reads and reconstructs the current macroblock of a neighbourhood: clause 7.3.5. */
export class MacroblockDecoder<Reader extends SyntaxReader> {
  private readonly residual: Residual<Reader>;
  private readonly intraLuma: IntraLuma<Reader>;
  private readonly predictor: VectorPredictor;
  private readonly direct: DirectPredictor;
  private readonly motionReader: MotionReader<Reader>;
  private readonly inter: InterPredictor;
  private qp: i32 = 0;

  constructor(
    readonly reader: Reader,
    private readonly around: Neighbourhood,
    private readonly canvas: Canvas,
    private readonly scaling: Scaling,
    private readonly references: SliceReferences,
  ) {
    const residual = new Residual<Reader>(reader, scaling, canvas);
    const predictor = new VectorPredictor(around);
    const direct = new DirectPredictor(around, references, predictor);
    this.residual = residual;
    this.predictor = predictor;
    this.direct = direct;
    this.intraLuma = new IntraLuma<Reader>(reader, around, canvas, scaling, residual);
    this.motionReader = new MotionReader<Reader>(reader, around, references, predictor, direct);
    this.inter = new InterPredictor(around, references, canvas);
  }

  startSlice(slice: Slice): void {
    this.qp = slice.qp;
  }

  /** Returns whether it was sound. Precondition: `macroblock` has been cleared. */
  @inline decode(slice: Slice, macroblock: Macroblock): bool {
    const reader = this.reader;
    if (slice.type != SliceType.I && reader.readIsSkipped()) {
      this.decodeSkipped(slice, macroblock);
    } else {
      const type = reader.readType();
      if (type >= FIRST_P_TYPE) this.decodeInter(slice, macroblock, type);
      else if (type != I_PCM) this.decodeIntra(slice, macroblock, type);
      else if (!this.decodePcm(macroblock)) return false;
    }
    return !reader.isBroken();
  }

  @inline private decodeSkipped(slice: Slice, macroblock: Macroblock): void {
    macroblock.kind = SKIPPED;
    this.reader.omitQpDelta();
    this.setQp(macroblock, this.qp);
    if (slice.type == SliceType.B) {
      this.direct.predict(ALL_QUARTERS);
    } else {
      const motion = this.around.motion;
      motion.fillList(0, this.predictor.predictSkipped(), 0, this.references.idOf(0, 0));
      motion.clearList(1);
      motion.isUniform = true;
    }
    this.inter.predict(QUARTERED);
  }

  private decodeInter(slice: Slice, macroblock: Macroblock, type: i32): void {
    macroblock.kind = select(DIRECT, INTER, type == B_DIRECT_16X16);
    this.inter.predict(this.motionReader.read(type));
    const pattern = this.reader.readPattern(false);
    macroblock.pattern = u8(pattern);
    if (pattern & ALL_QUARTERS && slice.pps.hasTransform8x8 && !this.motionReader.hasSmallPartitions) {
      macroblock.hasTransform8x8 = this.reader.readHasTransform8x8();
    }
    this.readQp(macroblock, pattern != 0);
    if (pattern == 0) return;
    this.residual.addInterLuma(macroblock);
    this.residual.addChroma(macroblock);
  }

  private decodeIntra(slice: Slice, macroblock: Macroblock, type: i32): void {
    const canvas = this.canvas;
    const usable = slice.pps.hasConstrainedIntra ? this.around.availableIntra() : this.around.available;
    this.around.motion.clear();
    if (type == I_NXN) this.decodeIntraNxN(slice, macroblock, usable);
    else this.decodeIntra16x16(macroblock, type - 1, usable);
    predictIntraChroma(canvas.cb, canvas.chromaStride, macroblock.chromaMode, usable);
    predictIntraChroma(canvas.cr, canvas.chromaStride, macroblock.chromaMode, usable);
    this.residual.addChroma(macroblock);
  }

  @inline private decodeIntraNxN(slice: Slice, macroblock: Macroblock, usable: i32): void {
    const reader = this.reader;
    macroblock.kind = INTRA_NXN;
    macroblock.hasTransform8x8 = slice.pps.hasTransform8x8 && reader.readHasTransform8x8();
    this.intraLuma.readModes(usable);
    macroblock.chromaMode = u8(reader.readChromaMode());
    macroblock.pattern = u8(reader.readPattern(true));
    this.readQp(macroblock, macroblock.pattern != 0);
    if (macroblock.hasTransform8x8) this.intraLuma.reconstruct8x8(macroblock, usable);
    else this.intraLuma.reconstruct4x4(macroblock, usable);
  }

  /** In table 7-11, `variant` counts through 4 prediction modes, then 3 chroma patterns, then 2 luma patterns. */
  @inline private decodeIntra16x16(macroblock: Macroblock, variant: u32, usable: i32): void {
    macroblock.kind = INTRA_16X16;
    macroblock.pattern = u8((((variant >> 2) % 3) << 4) | select(ALL_QUARTERS, 0, variant >= 12));
    macroblock.chromaMode = u8(this.reader.readChromaMode());
    this.readQp(macroblock, true);
    predictIntra16x16(this.canvas.luma, this.canvas.lumaStride, variant & 3, usable);
    this.residual.addIntra16x16(macroblock);
  }

  /** To its neighbours, it is a macroblock in which every coefficient is coded. */
  private decodePcm(macroblock: Macroblock): bool {
    const samples = this.reader.readPcm();
    if (!samples) return false;
    this.canvas.copyPcm(samples);
    this.around.motion.clear();
    this.reader.omitQpDelta();
    this.setQp(macroblock, 0);
    macroblock.kind = PCM;
    macroblock.pattern = FULL_PATTERN;
    macroblock.codedDcBlocks = ALL_PLANES;
    macroblock.fillCounts(16);
    return true;
  }

  @inline private readQp(macroblock: Macroblock, hasDelta: bool): void {
    if (hasDelta) this.qp = u32(this.qp + this.reader.readQpDelta() + QP_COUNT) % QP_COUNT;
    else this.reader.omitQpDelta();
    this.setQp(macroblock, this.qp);
  }

  @inline private setQp(macroblock: Macroblock, qp: i32): void {
    macroblock.qp = u8(qp);
    macroblock.qpCb = this.scaling.chromaQp(qp, 1);
    macroblock.qpCr = this.scaling.chromaQp(qp, 2);
  }
}
