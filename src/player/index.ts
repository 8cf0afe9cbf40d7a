export type { AnalyticsEvent, AnalyticsListener } from './analytics-listener.js';
export type { PlaybackState } from './constants.js';
export type { FlagSet } from './flag-set.js';
export {
  type BufferState,
  DefaultLoadControl,
  type DefaultLoadControlOptions,
  type LoadControl,
} from './load-control.js';
export { Player, type PlayerListener } from './player.js';
export type { PositionInfo } from './player-listener.js';
export type { PlayerOptions } from './player-options.js';
export type { PlayerSnapshot } from './player-snapshot.js';
export type { Endpoint } from './remote/endpoint.js';
export type { WorkerPlayerOptions } from './remote/worker-player.js';
