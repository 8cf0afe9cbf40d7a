/** How far from its target a seek may land, in order to start at a key frame. */
export interface SeekParameters {
  readonly toleranceBeforeUs: number;
  readonly toleranceAfterUs: number;
}

export const SeekParameters = {
  EXACT: { toleranceBeforeUs: 0, toleranceAfterUs: 0 },
  CLOSEST_SYNC: { toleranceBeforeUs: Infinity, toleranceAfterUs: Infinity },
  PREVIOUS_SYNC: { toleranceBeforeUs: Infinity, toleranceAfterUs: 0 },
  NEXT_SYNC: { toleranceBeforeUs: 0, toleranceAfterUs: Infinity },
} as const satisfies Record<string, SeekParameters>;

/** The nearest of the key frames within the tolerances, or else `positionUs` itself. */
export function resolveSeekPositionUs(
  positionUs: number,
  keyFramesUs: readonly number[],
  parameters: SeekParameters,
): number {
  const [nearestUs = positionUs] = keyFramesUs
    .filter(
      (timeUs) =>
        positionUs - timeUs <= parameters.toleranceBeforeUs && timeUs - positionUs <= parameters.toleranceAfterUs,
    )
    .sort((a, b) => Math.abs(a - positionUs) - Math.abs(b - positionUs));
  return nearestUs;
}
