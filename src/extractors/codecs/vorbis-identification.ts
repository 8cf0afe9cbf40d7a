/** Apart from the parser of the headers, which a page that only lists the decoder need not load. */
export const IDENTIFICATION_BYTES = 30;
