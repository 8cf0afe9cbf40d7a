type TextDecoderClass = new (label: string) => { decode(bytes: Uint8Array, options: { stream: boolean }): string };

/** Decodes with the host's `TextDecoder`. `undefined` if it has none, or none for `encoding`. */
export function decodeOnHost(bytes: Uint8Array, encoding: string): string | undefined {
  const { TextDecoder } = globalThis as { TextDecoder?: TextDecoderClass };
  try {
    // As a stream, so that a character that is cut short at the end is dropped.
    return TextDecoder && new TextDecoder(encoding).decode(bytes, { stream: true });
  } catch (thrown) {
    if (thrown instanceof RangeError) return undefined;
    throw thrown;
  }
}
