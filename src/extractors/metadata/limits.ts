/** A larger tag is passed over unread. It leaves room for several scans of a booklet. */
export const MAX_TAG_BYTES = 64 * 1024 * 1024;
/** Entries of one tag past this count are dropped, and so are values of one entry. */
export const MAX_TAG_ENTRIES = 65_536;
