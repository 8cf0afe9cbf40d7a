/** Whether `bytes` hold the ASCII `text` at `offset`. */
export function hasText(bytes: Uint8Array, offset: number, text: string): boolean {
  return [...text].every((letter, i) => bytes[offset + i] === letter.charCodeAt(0));
}

/** Where `bytes` first hold the ASCII `text`, from `fromOffset` on, or -1. */
export function indexOfText(bytes: Uint8Array, text: string, fromOffset = 0): number {
  let at = fromOffset - 1;
  while ((at = bytes.indexOf(text.charCodeAt(0), at + 1)) >= 0 && !hasText(bytes, at, text));
  return at;
}
