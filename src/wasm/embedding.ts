// How a module's bytes are written in a string; scripts/build/wasm.mjs is the writer. Base64 would cost a third more
// once compressed, because it spells the same bytes in three ways. Here a byte always has the same spelling, in ASCII.

/** The character code of the digit 0. */
const FIRST_CODE = 40;
/** A byte below this is one digit. Any other is a digit from here on for its high bits, and one for its low bits. */
const SHORT_COUNT = 80;
const LOW_BITS = 5;

export function decodeEmbedded(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - FIRST_CODE;
    bytes[length++] =
      digit < SHORT_COUNT
        ? digit
        : SHORT_COUNT + ((digit - SHORT_COUNT) << LOW_BITS) + text.charCodeAt(++i) - FIRST_CODE;
  }
  return bytes.subarray(0, length);
}
