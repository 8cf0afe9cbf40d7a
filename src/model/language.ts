/** The BCP 47 tag for a code from a container, such as `de` for `ger`. `undefined` if it names no language. */
export function normalizeLanguage(code: string | undefined): string | undefined {
  const tag = code?.toLowerCase();
  if (!tag || tag === 'und' || !/^[a-z]{2,3}(-[a-z\d]{1,8})*$/.test(tag)) return undefined;
  try {
    return Intl.getCanonicalLocales(tag)[0];
  } catch {
    return tag; // The host has no Intl.
  }
}
