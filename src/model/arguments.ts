// Checks of what users pass in. Each returns its value, or throws an error that names the argument.

export function checkNumber(name: string, value: unknown, min: number, max = Number.MAX_SAFE_INTEGER): number {
  if (typeof value !== 'number') throw new TypeError(`${name} must be a number, got ${typeof value}`);
  if (value >= min && value <= max) return value;
  const range = max === Number.MAX_SAFE_INTEGER ? `from ${min} up` : `from ${min} to ${max}`;
  throw new RangeError(`${name} must be a number ${range}, got ${value}`);
}

export function checkIndex(name: string, value: unknown, max?: number): number {
  const index = checkNumber(name, value, 0, max);
  if (!Number.isInteger(index)) throw new RangeError(`${name} must be a whole number, got ${index}`);
  return index;
}

export function checkBoolean(name: string, value: unknown): boolean {
  if (typeof value !== 'boolean') throw new TypeError(`${name} must be true or false, got ${typeof value}`);
  return value;
}

export function checkObject<T>(name: string, value: T): T {
  if (typeof value !== 'object' || value === null)
    throw new TypeError(`${name} must be an object, got ${String(value)}`);
  return value;
}

export function checkArray<T>(name: string, value: readonly T[]): readonly T[] {
  if (!Array.isArray(value)) throw new TypeError(`${name} must be an array`);
  return value;
}
