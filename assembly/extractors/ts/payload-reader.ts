import { Resource } from '../../host/resources';

/** Bits of a transport packet's flags. */
export const UNIT_START = 1;
export const RANDOM_ACCESS_POINT = 2;
/** The packet is filled up with stuffing, as the last one of a PES packet nearly always is. */
export const STUFFED = 4;

/** Takes the payload of the transport packets of one PID. */
export abstract class PayloadReader extends Resource {
  /** For the parser's check of continuity. */
  hasCounter: bool = false;
  counter: i32 = 0;
  fingerprint: u64 = 0;

  /** Precondition: `sizeBytes` is from 1 to 184, and PADDING_BYTES follow. */
  abstract consume(payload: usize, sizeBytes: i32, flags: i32): void;

  /** Packets are missing here. `isAtUnitStart` says that the next one starts a unit, so none may be missing after all. */
  abstract interrupt(isAtUnitStart: bool): void;

  /** Forgets all but configuration, for a seek. */
  abstract reset(): void;

  /** The parser has come to the end of its window, or with `isEnd` to that of the input. */
  flush(_isEnd: bool): void {}
}
