import type { Box } from '../box.js';
import { unsignedAt } from '../box-header.js';

/** What a meta box holds. QuickTime's has no version and flags, and so starts with the size of a box. */
export function metaContent(meta: Box): Box {
  return unsignedAt(meta.body, 0, 4) ? meta : meta.versionedFields().rest();
}
