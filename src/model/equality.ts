/** Compares plain data by value. A property that is `undefined` equals one that is missing. */
export function areEqual(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (a instanceof Uint8Array && b instanceof Uint8Array) {
    return a.length === b.length && areElementsEqual(a, b);
  }
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && areElementsEqual(a, b);
  if (!isPlainObject(a) || !isPlainObject(b)) return a === b;
  // The engine compares on every turn, so these are loops, which allocate nothing.
  for (const key in a) if (!areEqual(a[key], b[key])) return false;
  for (const key in b) if (a[key] === undefined && b[key] !== undefined) return false;
  return true;
}

function areElementsEqual(a: ArrayLike<unknown>, b: ArrayLike<unknown>): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i] && !areEqual(a[i], b[i])) return false;
  return true;
}

function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}
