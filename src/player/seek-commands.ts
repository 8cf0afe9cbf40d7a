import { checkIndex, checkNumber } from '../model/arguments.js';
import type { Clock } from '../model/clock.js';
import { msToUs } from '../model/time.js';
import { Constants } from './constants.js';
import type { EngineCommand } from './engine/protocol.js';
import { placeOfTarget } from './engine/window-order.js';
import type { PlayerStore } from './player-store.js';
import { PlaylistCommands } from './playlist-commands.js';

/** The Player's seek commands. One that is not available changes nothing. A position below zero is zero. */
export class SeekCommands extends PlaylistCommands {
  readonly #store: PlayerStore;

  /** @internal */
  constructor(store: PlayerStore, clock: Clock) {
    super(store, clock);
    this.#store = store;
  }

  /** An index past the end is ignored. */
  seekTo(...args: [positionMs: number] | [index: number, positionMs: number | undefined]): void {
    if (args.length === 2) this.#seek(Constants.COMMAND_SEEK_TO_MEDIA_ITEM, checkIndex('index', args[0]), args[1]);
    else this.#seekInItem(Constants.COMMAND_SEEK_IN_CURRENT_MEDIA_ITEM, checkPosition(args[0]));
  }

  seekToDefaultPosition(index?: number): void {
    if (index === undefined) this.#seekInItem(Constants.COMMAND_SEEK_TO_DEFAULT_POSITION, undefined);
    else this.seekTo(index, undefined);
  }

  /** An id that is no longer in the playlist is ignored. */
  seekToEntry(entryId: string, positionMs?: number): void {
    this.#seek(Constants.COMMAND_SEEK_TO_MEDIA_ITEM, this.getIndexOfEntry(entryId), positionMs);
  }

  seekBack(): void {
    this.#seekInItem(Constants.COMMAND_SEEK_BACK, this.getCurrentPosition() - this.getSeekBackIncrement());
  }

  seekForward(): void {
    this.#seekInItem(Constants.COMMAND_SEEK_FORWARD, this.getCurrentPosition() + this.getSeekForwardIncrement());
  }

  seekToNextMediaItem(positionMs?: number): void {
    this.#seek(Constants.COMMAND_SEEK_TO_NEXT_MEDIA_ITEM, this.getNextMediaItemIndex(), positionMs, {
      entersWindow: true,
    });
  }

  seekToPreviousMediaItem(positionMs?: number): void {
    this.#seek(Constants.COMMAND_SEEK_TO_PREVIOUS_MEDIA_ITEM, this.getPreviousMediaItemIndex(), positionMs, {
      entersWindow: true,
    });
  }

  /** To the next item, or else to the live edge. */
  seekToNext(): void {
    if (this.hasNextMediaItem()) this.seekToNextMediaItem();
    else this.#seekInItem(Constants.COMMAND_SEEK_TO_NEXT, undefined);
  }

  /** To the previous item near the start of this one, and otherwise to that start. */
  seekToPrevious(): void {
    const isUnseekableLive = this.isCurrentMediaItemLive() && !this.isCurrentMediaItemSeekable();
    const isNearStart = this.getCurrentPosition() <= this.getMaxSeekToPreviousPosition();
    if (isUnseekableLive || (isNearStart && this.hasPreviousMediaItem())) this.seekToPreviousMediaItem();
    else this.#seekInItem(Constants.COMMAND_SEEK_TO_PREVIOUS, 0);
  }

  #seekInItem(command: number, positionMs: number | undefined): void {
    this.#seek(command, this.getCurrentMediaItemIndex(), positionMs);
  }

  #seek(
    command: number,
    index: number | undefined,
    positionMs: number | undefined,
    { entersWindow = false } = {},
  ): void {
    const positionUs = positionMs === undefined ? undefined : msToUs(Math.max(0, checkPosition(positionMs)));
    if (index === undefined || !this.isCommandAvailable(command)) return;
    const { timeline, currentMediaItemIndex, playbackState, playerError } = this.#store.snapshot;
    const reason = Constants.DISCONTINUITY_REASON_SEEK;
    if (timeline.isEmpty()) return this.#store.apply({ jump: { to: { pendingIndex: index, positionUs }, reason } });
    if (index >= timeline.getWindowCount()) return;
    const { uid: windowUid, durationUs = Infinity } = timeline.getWindow(index);
    const target = { windowUid, positionUs: positionUs === undefined ? undefined : Math.min(positionUs, durationUs) };
    const commands: EngineCommand[] = [{ type: 'seek', target }];
    // A skip away from an item that has failed is a wish to play on.
    const playsOn =
      playerError && playbackState === Constants.STATE_IDLE && (index !== currentMediaItemIndex || entersWindow);
    if (playsOn) commands.push({ type: 'prepare' });
    const facts = playsOn ? ({ playerError: undefined, playbackState: Constants.STATE_BUFFERING } as const) : {};
    this.#store.apply({ commands, facts, jump: { to: placeOfTarget(target, timeline), reason, entersWindow } });
  }
}

function checkPosition(positionMs: unknown): number {
  return checkNumber('positionMs', positionMs, -Number.MAX_SAFE_INTEGER);
}
