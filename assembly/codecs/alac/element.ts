import { ReversedBitReader } from '../../bits/reversed-bit-reader';
import { malformed } from '../audio-codec';
import { AlacConfig } from './config';
import { Predictor } from './predictor';
import { readResidual } from './residual';

/** Decodes an element of one channel or two. It works in the output planes, which hold integers until the last step. */
export class ChannelElement {
  /** Of the last element whose header was valid. */
  frameCount: i32 = 0;
  private readonly leftPredictor: Predictor = new Predictor();
  private readonly rightPredictor: Predictor = new Predictor();

  constructor(
    private readonly bits: ReversedBitReader,
    private readonly config: AlacConfig,
  ) {}

  /** `right` is 0 for a single channel. Precondition: planes hold a packet's frames, rounded up to a multiple of 4. */
  read(left: usize, right: usize): bool {
    const bits = this.bits;
    bits.skip(4); // The instance tag
    if (bits.read(12)) return malformed('the unused bits of an element are set');
    const hasLength = bits.read(1);
    const lowBits = bits.read(2) << 3;
    const isPlain = bits.read(1);
    const frameCount = hasLength ? bits.read(32) : this.config.packetFrames;
    if (frameCount <= 0 || frameCount > this.config.packetFrames) return malformed('its length is out of range');
    this.frameCount = frameCount;
    if (isPlain) this.readPlain(left, right);
    else if (!this.readCompressed(left, right, lowBits)) return false;
    this.convert(left);
    if (right) this.convert(right);
    return true;
  }

  private readPlain(left: usize, right: usize): void {
    const sampleBits = this.config.sampleBits;
    for (let at = 0; at < this.frameCount << 2; at += 4) {
      store<i32>(left + at, i32(this.bits.readSigned(sampleBits)));
      if (right) store<i32>(right + at, i32(this.bits.readSigned(sampleBits)));
    }
  }

  /** The lowest `lowBits` of each value are stored plainly, before the residuals. */
  private readCompressed(left: usize, right: usize, lowBits: i32): bool {
    const bits = this.bits;
    const widthBits = this.config.sampleBits - lowBits + i32(right != 0);
    if (lowBits >= this.config.sampleBits || widthBits > 32) return malformed('an element has an impossible width');
    const mixShift = bits.read(8);
    const mixWeight = i32(bits.readSigned(8));
    this.leftPredictor.read(bits);
    if (right) this.rightPredictor.read(bits);
    const lowPositionBits = bits.positionBits;
    bits.skip(this.frameCount * lowBits * (right ? 2 : 1));
    if (!this.readChannel(left, this.leftPredictor, widthBits)) return false;
    if (right && !this.readChannel(right, this.rightPredictor, widthBits)) return false;
    if (right && mixWeight) this.unmix(left, right, mixWeight, mixShift);
    if (lowBits) this.appendLowBits(left, right, lowBits, lowPositionBits);
    return true;
  }

  private readChannel(plane: usize, predictor: Predictor, widthBits: i32): bool {
    const end = plane + (this.frameCount << 2);
    const meanRate = (this.config.meanRate * predictor.rateQuarters) >> 2;
    if (!readResidual(this.bits, this.config, plane, end, widthBits, meanRate)) return false;
    predictor.restore(plane, end, widthBits);
    return true;
  }

  /** The planes come as a weighted mean and a difference. */
  private unmix(left: usize, right: usize, weight: i32, shift: i32): void {
    const weights = i32x4.splat(weight);
    for (const end = left + (this.frameCount << 2); left < end; left += 16, right += 16) {
      const differences = v128.load(right);
      const rights = i32x4.sub(v128.load(left), i32x4.shr_s(i32x4.mul(differences, weights), shift));
      v128.store(left, i32x4.add(rights, differences));
      v128.store(right, rights);
    }
  }

  private appendLowBits(left: usize, right: usize, lowBits: i32, positionBits: i32): void {
    const bits = this.bits;
    const endBits = bits.positionBits;
    bits.positionBits = positionBits;
    for (let at = 0; at < this.frameCount << 2; at += 4) {
      store<i32>(left + at, (load<i32>(left + at) << lowBits) | bits.read(lowBits));
      if (right) store<i32>(right + at, (load<i32>(right + at) << lowBits) | bits.read(lowBits));
    }
    bits.positionBits = endBits;
  }

  /** Bits above the stream's depth are dropped, so that even undetected damage stays within full scale. */
  private convert(plane: usize): void {
    const spareBits = 32 - this.config.sampleBits;
    const scale = f32x4.splat(1.0 / 2147483648.0);
    for (const end = plane + (this.frameCount << 2); plane < end; plane += 16) {
      v128.store(plane, f32x4.mul(f32x4.convert_i32x4_s(i32x4.shl(v128.load(plane), spareBits)), scale));
    }
  }
}
