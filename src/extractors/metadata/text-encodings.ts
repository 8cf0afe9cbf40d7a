// Text without `TextDecoder`, which a host may lack. No function here throws.

const REPLACEMENT = 0xfffd;
const UNITS_PER_CALL = 4096;
/** Bytes 0x80 to 0x9f in Windows-1252. The five that it leaves out stay as they are. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
/** By the number of continuation bytes: anything smaller has a shorter form. */
const SMALLEST_CODE_POINT = [0, 0x80, 0x800, 0x10000];

/** Latin-1 as people write it, which is Windows-1252. */
export function decodeLatin1(bytes: Uint8Array): string {
  return fromCodeUnits(bytes).replace(/[\x80-\x9f]/g, (letter) => WINDOWS_1252[letter.charCodeAt(0) - 0x80]);
}

/** Drops a byte-order mark. What is malformed becomes U+FFFD. */
export function decodeUtf8(bytes: Uint8Array): string {
  return readUtf8(bytes).text;
}

/** For text whose encoding is not stated, or often stated wrongly: Latin-1 is hardly ever valid UTF-8. */
export function decodeUtf8OrLatin1(bytes: Uint8Array): string {
  const { text, isValid } = readUtf8(bytes);
  return isValid ? text : decodeLatin1(bytes);
}

/** A byte-order mark is dropped, and overrules `byteOrder`. */
export function decodeUtf16(bytes: Uint8Array, byteOrder: 'le' | 'be' = 'be'): string {
  const marked = byteOrderMarkOf(bytes);
  const start = marked ? 2 : 0;
  const high = (marked ?? byteOrder) === 'le' ? 1 : 0;
  const units = new Uint16Array((bytes.length - start) >> 1);
  for (let i = 0, at = start; i < units.length; i++, at += 2) units[i] = (bytes[at + high] << 8) | bytes[at + 1 - high];
  return fromCodeUnits(units);
}

/** The order that a UTF-16 byte-order mark at the start states. */
export function byteOrderMarkOf(bytes: Uint8Array): 'le' | 'be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'le';
  return bytes[0] === 0xfe && bytes[1] === 0xff ? 'be' : undefined;
}

/** The bytes before the first zero. */
export function untilZero(bytes: Uint8Array): Uint8Array {
  const end = bytes.indexOf(0);
  return end < 0 ? bytes : bytes.subarray(0, end);
}

function readUtf8(bytes: Uint8Array): { text: string; isValid: boolean } {
  const units = new Uint16Array(bytes.length);
  let length = 0;
  let isValid = true;
  let at = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  while (at < bytes.length) {
    const lead = bytes[at++];
    if (lead < 0x80) {
      units[length++] = lead;
      continue;
    }
    const tailCount = lead >= 0xf0 ? 3 : lead >= 0xe0 ? 2 : 1;
    let missingCount = tailCount;
    let point = lead & (0x3f >> tailCount);
    const isLead = lead >= 0xc2 && lead <= 0xf4;
    for (; isLead && missingCount && (bytes[at] & 0xc0) === 0x80; missingCount--) {
      point = (point << 6) | (bytes[at++] & 0x3f);
    }
    const isSurrogate = point >= 0xd800 && point <= 0xdfff;
    if (missingCount || point < SMALLEST_CODE_POINT[tailCount] || isSurrogate || point > 0x10ffff) {
      isValid = false;
      point = REPLACEMENT;
    }
    if (point > 0xffff) units[length++] = 0xd800 + ((point - 0x10000) >> 10);
    units[length++] = point > 0xffff ? 0xdc00 + (point & 0x3ff) : point;
  }
  return { text: fromCodeUnits(units.subarray(0, length)), isValid };
}

function fromCodeUnits(units: Uint8Array | Uint16Array): string {
  let text = '';
  for (let at = 0; at < units.length; at += UNITS_PER_CALL) {
    text += Reflect.apply(String.fromCharCode, undefined, units.subarray(at, at + UNITS_PER_CALL)) as string;
  }
  return text;
}
