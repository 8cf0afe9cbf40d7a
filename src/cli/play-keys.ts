import { usToMs } from '../model/time.js';
import { Player } from '../player/player.js';

const SHORT_SEEK_MS = 5000;
const LONG_SEEK_MS = 60_000;
const SPEEDS = [0.25, 0.5, 0.75, 0.9, 1, 1.1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4];
const VOLUME_STEP_PERCENT = 5;

export const QUIT_KEY = 'q';
export const KEY_LEGEND = ['space pause', '←→ seek', 'n/p next/previous', '[ ] speed', '↑↓ volume', 'q quit'];

/** Returns why not, if it cannot be done. */
type Action = (player: Player) => string | void;

const ACTIONS = new Map<string, Action>([
  ['space', (player) => player.setPlayWhenReady(!player.getPlayWhenReady())],
  ['left', (player) => seekBy(player, -SHORT_SEEK_MS)],
  ['right', (player) => seekBy(player, SHORT_SEEK_MS)],
  ['pagedown', (player) => seekBy(player, -LONG_SEEK_MS)],
  ['pageup', (player) => seekBy(player, LONG_SEEK_MS)],
  ['n', (player) => (player.hasNextMediaItem() ? player.seekToNextMediaItem() : 'no next item')],
  ['p', (player) => (player.hasPreviousMediaItem() ? player.seekToPreviousMediaItem() : seekBy(player, -Infinity))],
  ['[', (player) => stepSpeed(player, -1)],
  [']', (player) => stepSpeed(player, 1)],
  ['backspace', (player) => player.setPlaybackSpeed(1)],
  ['up', (player) => stepVolume(player, 1)],
  ['down', (player) => stepVolume(player, -1)],
  ['m', (player) => (player.getVolume() ? player.mute() : player.unmute())],
]);

/** Does what `key` stands for, or returns a few words on why it cannot. */
export function pressKey(player: Player, key: string): string | undefined {
  return ACTIONS.get(key)?.(player) ?? undefined;
}

function seekBy(player: Player, offsetMs: number): string | void {
  if (!player.isCommandAvailable(Player.COMMAND_SEEK_IN_CURRENT_MEDIA_ITEM)) return 'cannot seek here';
  const positionMs = player.getCurrentPosition();
  const { defaultPositionUs } = player.getCurrentTimeline().getWindow(player.getCurrentMediaItemIndex());
  const isTowardsEdge = offsetMs > 0 && player.isCurrentMediaItemLive();
  const endMs = isTowardsEdge ? usToMs(defaultPositionUs) : (player.getDuration() ?? Infinity);
  if (isTowardsEdge && positionMs >= endMs) return 'at the live edge';
  player.seekTo(Math.min(Math.max(0, positionMs + offsetMs), endMs));
}

function stepSpeed(player: Player, direction: 1 | -1): void {
  const { speed } = player.getPlaybackParameters();
  const beyond = SPEEDS.filter((step) => Math.sign(step - speed) === direction);
  player.setPlaybackSpeed(beyond.at(direction > 0 ? 0 : -1) ?? speed);
}

function stepVolume(player: Player, direction: 1 | -1): void {
  const percent = Math.round(100 * player.getVolume()) + direction * VOLUME_STEP_PERCENT;
  player.setVolume(Math.min(Math.max(percent, 0), 100) / 100);
}
