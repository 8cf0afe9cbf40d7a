/** An object that the host holds by its address. */
export class Resource {
  isPinned: bool = false;

  /** Frees memory from `heap.alloc`. Managed fields need nothing. */
  dispose(): void {}
}

/** Roots what the host holds. Nothing is collected unless the host asks, so no hot path pays for it. */
const held = new Set<Resource>();

/** Hands `resource` to the host. */
export function keep<T extends Resource>(resource: T): T {
  held.add(resource);
  return resource;
}

export function dispose(resource: Resource): void {
  if (held.delete(resource)) resource.dispose();
}

/** Makes `resource` outlive `disposeUnpinned`. */
export function pin(resource: Resource): void {
  resource.isPinned = true;
}

/** Frees all that an extractor made, where its queues serve the next one. Precondition: that of `collectGarbage`. */
export function disposeUnpinned(): void {
  const resources = held.values();
  for (let i = 0; i < resources.length; i++) if (!resources[i].isPinned) dispose(resources[i]);
  __collect();
}

/** Leaves the instance ready for its next owner. */
export function disposeAll(): void {
  const resources = held.values();
  for (let i = 0; i < resources.length; i++) resources[i].dispose();
  held.clear();
  __collect();
}

/** Precondition: no call into this instance is under way, since objects on the stack are not seen. */
export function collectGarbage(): void {
  __collect();
}
