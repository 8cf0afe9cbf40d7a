/** What the host is told, beside the events of the elementary readers. */
export const enum TsEvent {
  /** Its subject is the PID, and its data a section of a PAT or PMT without the CRC. */
  Table = 1,
  /** Its data is the stamp, as an f64. The host may restart the adjuster at the time that it stands for. */
  FirstStamp,
  /** Its subject is a reader, and its data a section or the payload of a PES packet. */
  Payload,
  /** Its subject is a section reader, for which the adjuster's offset is news. */
  Offset,
}
