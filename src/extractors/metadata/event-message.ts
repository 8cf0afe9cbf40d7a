import { joinBytes } from '../../model/bytes.js';

/** The sample is as in Media3: the scheme and value with their zeros, 8 bytes each of milliseconds and id, and the data. */
export function layOutEventMessage(message: {
  names: Uint8Array;
  durationMs: number;
  id: number;
  data: Uint8Array;
}): Uint8Array {
  const numbers = new DataView(new ArrayBuffer(16));
  numbers.setBigUint64(0, BigInt(message.durationMs));
  numbers.setBigUint64(8, BigInt(message.id));
  return joinBytes([message.names, new Uint8Array(numbers.buffer), message.data]);
}
