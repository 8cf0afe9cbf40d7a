import { constants } from 'node:os';
import { nameOfInput } from '../model/media-input.js';
import { Player } from '../player/player.js';
import type { ProgressDisplay } from './progress.js';

const REFRESH_MS = 100;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The user or the system has asked us to stop. */
export class SignalError extends Error {
  /** As a shell reports a process that the signal ended. */
  readonly exitCode: number;

  constructor(signal: (typeof SIGNALS)[number]) {
    super('interrupted');
    this.exitCode = 128 + constants.signals[signal];
  }
}

export interface PlaylistOptions {
  uris: readonly string[];
  /** Where the first item starts. */
  positionMs?: number;
  /** What is said of each item, such as `Playing`. */
  verb: string;
  display: ProgressDisplay | undefined;
  /** Takes the sound from an output that must be pulled. Playback stops if it fails. */
  consume?: () => Promise<void>;
  /** Stops playback early, with this outcome. */
  until?: Promise<void>;
}

/** Plays `uris` to the end and releases the player. It throws the player's error, or a `SignalError`. */
export async function runPlaylist(player: Player, options: PlaylistOptions): Promise<void> {
  const { uris, positionMs, verb, display, consume, until } = options;
  const cleanUps: (() => void)[] = [];
  const outcome = new Promise<void>((resolve, reject) => {
    player.addListener({
      onPlaybackStateChanged: (state) => void (state === Player.STATE_ENDED && resolve()),
      onPlayerError: reject,
    });
    for (const signal of SIGNALS) {
      const onSignal = (): void => reject(new SignalError(signal));
      process.on(signal, onSignal);
      cleanUps.push(() => process.off(signal, onSignal));
    }
  });
  player.setMediaItems(uris, 0, positionMs);
  if (display) cleanUps.push(followProgress(player, { uris, verb, display }));
  player.prepare();
  player.play();
  const consumed = consume?.();
  try {
    await Promise.race([Promise.all([outcome, consumed]), ...(until ? [until] : [])]);
  } finally {
    for (const cleanUp of cleanUps) cleanUp();
    player.release();
    // Its last write must end before the file is finished. Any failure of it has been thrown, or came second.
    await consumed?.catch(() => {});
  }
}

/** Returns a function that shows the last progress and stops. */
function followProgress(
  player: Player,
  { uris, verb, display }: PlaylistOptions & { display: ProgressDisplay },
): () => void {
  let announcedIndex: number | undefined;
  const refresh = (): void => {
    const index = player.getCurrentMediaItemIndex();
    const isReady = player.getPlaybackState() === Player.STATE_READY;
    if (index !== announcedIndex && (isReady || announcedIndex !== undefined)) {
      announcedIndex = index;
      display.say(`${verb} ${uris.length > 1 ? `${index + 1}/${uris.length} ` : ''}${nameOfInput(uris[index])}`);
    }
    const note = player.getPlaybackState() === Player.STATE_BUFFERING ? 'buffering' : undefined;
    if (note || announcedIndex !== undefined) {
      display.show({ positionMs: player.getCurrentPosition(), durationMs: player.getDuration(), note });
    } else display.show(undefined);
  };
  player.addListener({ onPlaybackStateChanged: refresh, onMediaItemTransition: refresh });
  const timer = setInterval(refresh, REFRESH_MS);
  return () => {
    clearInterval(timer);
    refresh();
    display.finish();
  };
}
