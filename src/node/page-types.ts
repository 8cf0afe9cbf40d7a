// The declarations name a few types of a page. These empty ones let a Node project check them without the `dom`
// library, and merge with the real ones where it has that.
/* eslint-disable @typescript-eslint/no-empty-object-type */
declare global {
  interface AudioContext {}
  interface AudioNode {}
  interface Element {}
  interface HTMLCanvasElement {}
  interface HTMLElement {}
  interface OffscreenCanvas {}
}

export {};
