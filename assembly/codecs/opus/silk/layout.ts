export const NARROWBAND = 0;
export const WIDEBAND = 2;

export const SUBFRAME_MS = 5;
export const MAX_SUBFRAMES = 4;
export const MAX_SUBFRAME_LENGTH = 80;
export const MAX_FRAME_LENGTH = MAX_SUBFRAMES * MAX_SUBFRAME_LENGTH;
export const MAX_ORDER = 16;
export const PITCH_TAP_COUNT = 5;

/** What follows from a frame's bandwidth and duration. Lengths are in samples at SILK's own rate. */
export class Layout {
  /** 0, 1 or 2: narrowband, medium band or wideband. */
  bandwidth: i32 = NARROWBAND;
  subframeCount: i32 = MAX_SUBFRAMES;

  @inline get rateKhz(): i32 {
    return 8 + 4 * this.bandwidth;
  }

  @inline get subframeLength(): i32 {
    return SUBFRAME_MS * this.rateKhz;
  }

  @inline get frameLength(): i32 {
    return this.subframeCount * this.subframeLength;
  }

  /** Narrowband and medium band share their spectral tables. */
  @inline get codebook(): i32 {
    return i32(this.bandwidth == WIDEBAND);
  }

  /** Of the linear prediction filter. */
  @inline get order(): i32 {
    return this.bandwidth == WIDEBAND ? MAX_ORDER : 10;
  }
}
