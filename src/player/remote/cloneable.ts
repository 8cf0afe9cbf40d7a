const CLONED_WHOLE = ['ArrayBuffer', 'SharedArrayBuffer', 'Blob', 'File', 'Date', 'RegExp'];

/** A copy of `value` in which all that a structured clone would refuse is `undefined`. Bytes are not copied. */
export function cloneable<T>(value: T, copies = new Map<unknown, unknown>()): T {
  if (typeof value === 'function' || typeof value === 'symbol') return undefined as T;
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  if (copies.has(value)) return copies.get(value) as T;
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  if (CLONED_WHOLE.includes(kind)) return value;
  if (value instanceof Map || value instanceof Set) {
    const collection = value instanceof Map ? new Map() : new Set();
    copies.set(value, collection);
    for (const [key, member] of value.entries()) {
      if (collection instanceof Map) collection.set(cloneable(key, copies), cloneable(member, copies));
      else collection.add(cloneable(member, copies));
    }
    return collection as T;
  }
  if (kind !== 'Object' && kind !== 'Array') return undefined as T;
  const copy = (kind === 'Array' ? [] : {}) as Record<string, unknown>;
  copies.set(value, copy);
  for (const [key, member] of Object.entries(value)) copy[key] = cloneable(member, copies);
  return copy as T;
}
