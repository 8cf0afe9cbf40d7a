import type { SegmentLister } from './segment-lister.js';

/** The lister for a manifest, which is loaded only now. */
export async function listerFor(_text: string): Promise<SegmentLister | undefined> {
  return undefined;
}
