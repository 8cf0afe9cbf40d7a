/** Undoes RFC 3986 escapes. The result has one character for each byte, with UTF-8 for what was not ASCII. */
export function unescapeBytes(text: string): string {
  return text
    .replace(/[\u0080-\uffff]+/g, encodeURIComponent)
    .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}
