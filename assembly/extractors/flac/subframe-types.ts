// The type field of a subframe header. RFC 9639 section 9.2.1.
export const CONSTANT = 0;
export const VERBATIM = 1;
export const FIRST_FIXED = 8;
export const LAST_FIXED = 12;
export const FIRST_LINEAR = 32;
export const LAST_LINEAR = 63;
