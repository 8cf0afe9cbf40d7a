const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const NOT_A_DIGIT = 0xff;

/** Decodes RFC 4648 base64 without `atob`, which a host may lack. Padding and other characters are passed over. */
export function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  const digits = new Uint8Array(128).fill(NOT_A_DIGIT);
  for (let i = 0; i < ALPHABET.length; i++) digits[ALPHABET.charCodeAt(i)] = i;
  const bytes = new Uint8Array(Math.ceil((text.length * 3) / 4));
  let length = 0;
  let bits = 0;
  let bitCount = 0;
  for (let i = 0; i < text.length; i++) {
    const digit = digits[text.charCodeAt(i)] ?? NOT_A_DIGIT;
    if (digit === NOT_A_DIGIT) continue;
    bits = (bits << 6) | digit;
    bitCount += 6;
    if (bitCount >= 8) bytes[length++] = bits >> (bitCount -= 8);
  }
  return bytes.subarray(0, length);
}
