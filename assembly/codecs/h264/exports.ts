// The interface of the H.264 module, which decodes one stream at a time.
import { H264Decoder } from './decoder';
import { Picture } from './stream/picture';
import { Fault } from './stream/syntax';

/** A picture as the host reads it: `PictureWord` in src/wasm/bindings/h264.ts. Planes start at the first visible sample. */
class Output {
  timeUs: f64 = 0;
  pixelAspect: f64 = 0;
  width: i32 = 0;
  height: i32 = 0;
  luma: usize = 0;
  cb: usize = 0;
  cr: usize = 0;
  lumaStride: i32 = 0;
  chromaStride: i32 = 0;
  matrixCoefficients: i32 = 0;
  /** video_full_range_flag, or -1. */
  fullRangeFlag: i32 = 0;

  describe(picture: Picture): void {
    const chromaOffset = (picture.cropTop >> 1) * picture.chromaStride + (picture.cropLeft >> 1);
    this.timeUs = picture.timeUs;
    this.pixelAspect = picture.pixelAspect;
    this.width = picture.visibleWidth;
    this.height = picture.visibleHeight;
    this.luma = picture.luma + picture.cropTop * picture.lumaStride + picture.cropLeft;
    this.cb = picture.cb + chromaOffset;
    this.cr = picture.cr + chromaOffset;
    this.lumaStride = picture.lumaStride;
    this.chromaStride = picture.chromaStride;
    this.matrixCoefficients = picture.matrixCoefficients;
    this.fullRangeFlag = picture.fullRangeFlag;
  }
}

const output = new Output();
let decoder: H264Decoder | null = null;

/** Forgets the last stream. It comes before any other call. */
export function startStream(): void {
  decoder = null;
  __collect();
  decoder = new H264Decoder();
}

/** Where the host writes the next sample. Precondition: it has checked the size, and `nextPicture` has given 0. */
export function inputBuffer(sizeBytes: i32): usize {
  return decoder!.units.sample.reserve(sizeBytes);
}

export function startSample(sizeBytes: i32, timeUs: f64): void {
  decoder!.startSample(sizeBytes, timeUs);
}

export function endStream(): void {
  decoder!.end();
}

/** Decodes until a picture is due, which holds until the next call. Gives 0 once the sample is used up. */
export function nextPicture(): usize {
  const buffer = decoder!.sequence.buffer;
  do {
    if (buffer.hasGarbage) __collect();
    buffer.hasGarbage = false;
    const picture = buffer.takeDue();
    if (picture) {
      output.describe(picture);
      return changetype<usize>(output);
    }
  } while (decoder!.step());
  return 0;
}

/** The first damage that was met since the last call. */
export function takeDamage(): Fault {
  const damage = decoder!.damage;
  decoder!.damage = Fault.None;
  return damage;
}

/** Why decoding has stopped, if it has. */
export function refusal(): Fault {
  return decoder!.refusal;
}
