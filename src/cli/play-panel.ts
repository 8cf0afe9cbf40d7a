// What `play` shows in a terminal.
import { MS_PER_SECOND } from '../model/time.js';
import { Player } from '../player/player.js';
import { columnsOf, fitToColumns, wrapParts } from './columns.js';
import { KEY_LEGEND } from './play-keys.js';
import { titleOf } from './playlist.js';
import { formatTimes, withBar } from './progress.js';
import { printable } from './text.js';

export interface PanelOptions {
  columns: number;
  hasKeys: boolean;
  /** The answer to the last key. */
  notice: string | undefined;
}

/** The most important first, since a low terminal shows only those. */
export function panelLines(player: Player, { columns, hasKeys, notice }: PanelOptions): string[] {
  return [
    titleLine(player, columns),
    positionLine(player, columns),
    ...wrapParts(notice ? [stateOf(player), notice] : statusParts(player), columns),
    ...(hasKeys ? wrapParts(KEY_LEGEND, columns) : []),
  ];
}

export function titleLine(player: Player, columns: number): string {
  const count = player.getMediaItemCount();
  const place = count > 1 ? `  (${player.getCurrentMediaItemIndex() + 1} of ${count})` : '';
  return fitToColumns(printable(titleOf(player)), columns - columnsOf(place)) + place;
}

export function positionLine(player: Player, columns: number): string {
  const [positionMs, durationMs] = [player.getCurrentPosition(), player.getDuration()];
  const text = formatTimes(positionMs, durationMs);
  if (!durationMs) return text;
  const shares = { done: positionMs / durationMs, ready: player.getBufferedPosition() / durationMs };
  return withBar(text.padStart(formatTimes(durationMs, durationMs).length), shares, columns);
}

function statusParts(player: Player): string[] {
  const { speed, pitch } = player.getPlaybackParameters();
  const volumePercent = Math.round(100 * player.getVolume());
  const liveOffsetMs = player.getCurrentLiveOffset();
  const behind = liveOffsetMs === undefined ? '' : `, ${formatSeconds(liveOffsetMs)} behind`;
  return [
    stateOf(player),
    ...(player.isCurrentMediaItemLive() ? [`live${behind}`] : []),
    `speed ${speed}×`,
    ...(pitch === 1 ? [] : [`pitch ${pitch}×`]),
    volumePercent ? `volume ${volumePercent}%` : 'muted',
    `buffer ${formatSeconds(player.getTotalBufferedDuration())}`,
  ];
}

function stateOf(player: Player): string {
  if (!player.getPlayWhenReady()) return 'Paused';
  return player.getPlaybackState() === Player.STATE_READY ? 'Playing' : 'Buffering';
}

function formatSeconds(timeMs: number): string {
  return `${Math.max(0, Math.round(timeMs / MS_PER_SECOND))} s`;
}
