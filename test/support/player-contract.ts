// What every Player must do, wherever its engine runs.
import { describeErrors } from './contract/errors.js';
import { describeListeners } from './contract/listeners.js';
import { describePlaylist } from './contract/playlist.js';
import { describeSeeking } from './contract/seeking.js';
import { describeSettings } from './contract/settings.js';
import { describeTransport } from './contract/transport.js';
import { PlayerRig } from './player-rig.js';

/** `create` stands in for `createPlayer`. */
export function describePlayerContract(create) {
  const rigOf = (options = {}) => new PlayerRig({ create, ...options });
  describeTransport(rigOf);
  describeErrors(rigOf);
  describePlaylist(rigOf);
  describeSeeking(rigOf);
  describeListeners(rigOf);
  describeSettings(rigOf);
}
