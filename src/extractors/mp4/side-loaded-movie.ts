import { Box } from './box.js';
import type { Movie, MovieTrack } from './movie.js';
import type { SideLoadedTrack } from './options.js';

/** Its fragments may name any track. */
const ANY_ID = 0;
const IV_BYTES = 8;

/** What a moov box would say of the track. */
export function sideLoadedMovie({ type, timescale, format, nalLengthBytes }: SideLoadedTrack): Movie {
  const keyId = format.drmInitData?.defaultKeyId?.match(/../g)?.map((digits) => parseInt(digits, 16));
  const defaultKey = keyId && Uint8Array.of(1, 0, 1, IV_BYTES, ...keyId);
  const track: MovieTrack = {
    id: ANY_ID,
    type,
    timescale,
    movieTickTicks: 1,
    durationTicks: 0,
    edits: [],
    descriptions: [{ format, nalLengthBytes, defaultKey }],
    stbl: new Box('stbl', new Uint8Array(0)),
    fragmentDefaults: [1, 0, 0, 0],
  };
  return { tracks: [track], isFragmented: true };
}
