import { SOLE_UID } from './list-timeline.js';

const SEPARATOR = '/';

/** The uid that a parent gives to a window or period of its child `key`. A key is not empty and has no slash. */
export function joinUid(key: string, childUid: string): string {
  return childUid === SOLE_UID ? key : `${key}${SEPARATOR}${childUid}`;
}

export function splitUid(uid: string): { key: string; childUid: string } {
  const at = uid.indexOf(SEPARATOR);
  return at < 0 ? { key: uid, childUid: SOLE_UID } : { key: uid.slice(0, at), childUid: uid.slice(at + 1) };
}
