/** By channel count, the place in WAV order of each of the channels of section 4.3.9. */
const PLACES: StaticArray<StaticArray<u8>> = [
  [],
  [0],
  [0, 1],
  [0, 2, 1],
  [0, 1, 2, 3],
  [0, 2, 1, 3, 4],
  [0, 2, 1, 4, 5, 3],
  [0, 2, 1, 5, 6, 4, 3],
  [0, 2, 1, 6, 7, 4, 5, 3],
];

/** More than eight channels have no stated meaning, and keep their order. */
export function wavPlaceOf(channel: i32, channelCount: i32): i32 {
  return channelCount < PLACES.length ? PLACES[channelCount][channel] : channel;
}
