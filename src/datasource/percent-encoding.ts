/** Undoes RFC 3986 escapes. The result has one character for each byte, with UTF-8 for what was not ASCII. */
export function unescapeBytes(text: string): string {
  return text
    .replace(/[\u0080-\uffff]+/g, encodeURIComponent)
    .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

export function encodeUtf8(text: string): Uint8Array {
  // With the `u` flag, only surrogates that lack their other half match.
  const escaped = encodeURIComponent(text.replace(/[\ud800-\udfff]/gu, '\ufffd'));
  return Uint8Array.from(unescapeBytes(escaped), (byte) => byte.charCodeAt(0));
}

/** Undoes the escapes of a path, unless it has a percent sign that shows it to be a name as it is. */
export function unescapePath(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** Escapes each percent sign that starts no escape. */
export function escapeStrayPercents(text: string): string {
  return text.replace(/%(?![\da-f]{2})/gi, '%25');
}
