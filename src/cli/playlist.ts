import { constants } from 'node:os';
import type { PlaybackError } from '../model/errors.js';
import { nameOfItem } from '../model/media-item.js';
import { Player } from '../player/player.js';
import { STANDARD_INPUT } from './inputs.js';

const REFRESH_MS = 100;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

/** The user or the system has asked us to stop. */
export class SignalError extends Error {
  /** As a shell reports a process that the signal ended. */
  readonly exitCode: number;

  constructor(signal: (typeof SIGNALS)[number]) {
    super('interrupted');
    this.exitCode = 128 + constants.signals[signal];
  }
}

/** The options that `play` and `render` share. Times are in milliseconds. */
export interface PlaybackOptions {
  /** With `end`, the clip of each item. */
  start?: number;
  end?: number;
  /** Where the first item begins. */
  position?: number;
  crossfade?: number;
  speed?: number;
  pitch?: number;
}

/** Shows what a player is doing. */
export interface PlayerView {
  refresh(): void;
  /** Leaves the terminal as it was. */
  finish(): void;
}

export interface PlaylistOptions {
  uris: readonly string[];
  playback: PlaybackOptions;
  view?: PlayerView;
  /** With this, playback goes on after an item that fails, unless that is the last. */
  onSkippedError?: (error: PlaybackError) => void;
  /** Takes the sound from an output that must be pulled. Playback stops if it fails. */
  consume?: () => Promise<void>;
  /** Stops playback early, with this outcome. */
  until?: Promise<void>;
}

/** Plays `uris` to the end and releases the player. It throws the player's error, or a `SignalError`. */
export async function runPlaylist(player: Player, options: PlaylistOptions): Promise<void> {
  const { uris, playback, view, onSkippedError, consume, until } = options;
  const cleanUps: (() => void)[] = [];
  const outcome = new Promise<void>((resolve, reject) => {
    player.addListener({
      onPlaybackStateChanged: (state) => void (state === Player.STATE_ENDED && resolve()),
      onPlayerError(error) {
        if (!onSkippedError || !player.hasNextMediaItem()) return reject(error);
        onSkippedError(error);
        player.seekToNextMediaItem();
      },
    });
    for (const signal of SIGNALS) {
      const onSignal = (): void => reject(new SignalError(signal));
      process.on(signal, onSignal);
      cleanUps.push(() => process.off(signal, onSignal));
    }
  });
  let consumed: Promise<void> | undefined;
  try {
    if (view) cleanUps.push(follow(player, view));
    setUp(player, uris, playback);
    player.prepare();
    player.play();
    consumed = consume?.();
    await Promise.race([Promise.all([outcome, consumed]), ...(until ? [until] : [])]);
  } finally {
    for (const cleanUp of cleanUps) cleanUp();
    player.release();
    // Its last write must end before the file is finished. Any failure of it has been thrown, or came second.
    await consumed?.catch(() => {});
  }
}

/** What the current item calls itself, or else its path or URL. It is not yet printable. */
export function titleOf(player: Player): string {
  const { title, artist, station } = player.getMediaMetadata();
  const item = player.getCurrentMediaItem();
  const name = title || station || (item?.uri === STANDARD_INPUT ? 'standard input' : item && nameOfItem(item));
  return [name, artist].filter(Boolean).join(' – ');
}

function setUp(player: Player, uris: readonly string[], playback: PlaybackOptions): void {
  const { start, end, position, crossfade = 0, speed = 1, pitch = 1 } = playback;
  const clip = {
    startPositionMs: start,
    endPositionMs: end,
    relativeToDefaultPosition: true,
    allowUnseekableMedia: true,
  };
  const clipping = (start ?? end) === undefined ? undefined : clip;
  const items = uris.map((uri) => ({ uri, clipping }));
  player.setCrossfadeMs(crossfade);
  player.setPlaybackParameters({ speed, pitch });
  player.setMediaItems(items, 0, position);
}

/** Returns a function that shows the last state and stops. */
function follow(player: Player, view: PlayerView): () => void {
  const refresh = (): void => view.refresh();
  const listener = { onPlaybackStateChanged: refresh, onMediaItemTransition: refresh };
  player.addListener(listener);
  const timer = setInterval(refresh, REFRESH_MS);
  return () => {
    clearInterval(timer);
    player.removeListener(listener);
    refresh();
    view.finish();
  };
}
