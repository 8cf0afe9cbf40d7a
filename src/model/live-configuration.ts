import { checkNumber, checkObject } from './arguments.js';
import { MAX_SPEED, MIN_SPEED } from './playback-parameters.js';

/** How a live stream is followed. Offsets count back from the present. An item's values win over the manifest's. */
export interface LiveConfiguration {
  /** How far behind playback should stay. Without one, the speed is not controlled. */
  readonly targetOffsetMs?: number;
  /** The target moves with stalls and seeks, but stays within these. */
  readonly minOffsetMs?: number;
  readonly maxOffsetMs?: number;
  /** For falling back to the target. Default: 0.97. */
  readonly minPlaybackSpeed?: number;
  /** For catching up with it. Default: 1.03. */
  readonly maxPlaybackSpeed?: number;
}

export function checkLiveConfiguration(configuration: LiveConfiguration): void {
  checkObject('liveConfiguration', configuration);
  const check = (name: keyof LiveConfiguration, min: number, max?: number): void => {
    if (configuration[name] !== undefined) checkNumber(`liveConfiguration.${name}`, configuration[name], min, max);
  };
  const { minOffsetMs = 0, maxOffsetMs } = configuration;
  check('minOffsetMs', 0);
  check('maxOffsetMs', minOffsetMs);
  check('targetOffsetMs', minOffsetMs, maxOffsetMs);
  check('minPlaybackSpeed', MIN_SPEED, 1);
  check('maxPlaybackSpeed', 1, MAX_SPEED);
}
