import type { SegmentLister } from './segment-lister.js';

/** The lister for a manifest's text. Its code is loaded only now. */
export async function listerFor(text: string): Promise<SegmentLister | undefined> {
  if (/^\s*#EXTM3U/.test(text)) return (await import('../hls/hls-segment-lister.js')).listHlsSegments;
  if (/<([\w.-]+:)?MPD[\s>]/.test(text)) return (await import('../dash/dash-segment-lister.js')).listDashSegments;
  return undefined;
}
