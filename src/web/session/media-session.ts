import type { MediaMetadata as ItemMetadata } from '../../model/media-metadata.js';
import { Player, type PlayerListener } from '../../player/player.js';
import { resolveUrl } from '../resolve-url.js';
import { ArtworkUrl } from './artwork-url.js';
import { SilentTrack } from './silent-track.js';

type Action = readonly [name: MediaSessionAction, command: number, handler: MediaSessionActionHandler];

/** A page has one session. */
let current: SessionLink | undefined;

/**
 * Shows a player on the lock screen and gives it the media keys, in place of any other. Call the result to end that,
 * before the player is released. Where there is no Media Session, it does nothing.
 */
export function connectMediaSession(player: Player): () => void {
  if (!(player instanceof Player)) throw new TypeError('player must be a Player');
  if (!globalThis.navigator?.mediaSession) return () => {};
  if (current?.player !== player) {
    current?.close();
    current = new SessionLink(player, navigator.mediaSession);
  }
  const link = current;
  return () => link.close();
}

class SessionLink {
  readonly player: Player;
  readonly #session: MediaSession;
  readonly #artwork = new ArtworkUrl();
  readonly #silence = new SilentTrack({
    onInterrupted: () => this.player.pause(),
    // A released player tells no listener.
    onTick: () => this.player.isReleased() && this.close(),
  });
  readonly #listener: PlayerListener = { onEvents: () => this.#update() };
  #metadata: ItemMetadata | undefined;

  constructor(player: Player, session: MediaSession) {
    this.player = player;
    this.#session = session;
    player.addListener(this.#listener);
    this.#update();
  }

  close(): void {
    if (current !== this) return;
    current = undefined;
    this.player.removeListener(this.#listener);
    this.#silence.release();
    this.#showMetadata(undefined);
    this.#offerActions(() => false);
    this.#session.playbackState = 'none';
    this.#session.setPositionState?.();
  }

  #update(): void {
    const { player } = this;
    const { playbackState, playWhenReady, currentMediaItem, mediaMetadata, playbackSuppressionReason } =
      player.getSnapshot();
    const isActive =
      playWhenReady && (playbackState === Player.STATE_READY || playbackState === Player.STATE_BUFFERING);
    this.#showMetadata(currentMediaItem && mediaMetadata);
    this.#offerActions((command) => player.isCommandAvailable(command));
    this.#session.playbackState = isActive ? 'playing' : currentMediaItem ? 'paused' : 'none';
    this.#silence.setPlaying(isActive && !playbackSuppressionReason);
    this.#showPosition();
  }

  #showMetadata(metadata: ItemMetadata | undefined): void {
    if (metadata === this.#metadata) return;
    this.#metadata = metadata;
    const url = this.#artwork.of(metadata);
    const src = url && resolveUrl(url, document.baseURI);
    const { title, station, artist, albumArtist, albumTitle } = metadata ?? {};
    const artwork = src ? [{ src }] : [];
    const fields = {
      title: title ?? station,
      artist: artist ?? albumArtist ?? (title && station),
      album: albumTitle,
      artwork,
    };
    this.#session.metadata = metadata ? new MediaMetadata(fields) : null;
  }

  #offerActions(isAvailable: (command: number) => boolean): void {
    for (const [name, command, handler] of actionsOf(this.player)) {
      try {
        this.#session.setActionHandler(name, isAvailable(command) ? handler : null);
      } catch {
        // This browser does not know the action.
      }
    }
  }

  /** Without a state of ours, the system would show that of the silent track. */
  #showPosition(): void {
    const { player } = this;
    const duration = player.isCurrentMediaItemLive() ? Infinity : (player.getDuration() ?? Infinity) / 1000;
    const position = Math.min(Math.max(player.getCurrentPosition() / 1000, 0), duration);
    try {
      this.#session.setPositionState({ duration, position, playbackRate: player.getPlaybackParameters().speed });
    } catch {
      this.#session.setPositionState?.(); // This browser takes no endless duration.
    }
  }
}

/** Each is offered while its command is available. */
function actionsOf(player: Player): Action[] {
  const seekBy = (offsetMs: number): void => player.seekTo(player.getCurrentPosition() + offsetMs);
  const play = (): void => {
    if (player.getPlaybackState() === Player.STATE_ENDED) player.seekToDefaultPosition();
    player.prepare();
    player.play();
  };
  return [
    ['play', Player.COMMAND_PLAY_PAUSE, play],
    ['pause', Player.COMMAND_PLAY_PAUSE, () => player.pause()],
    ['stop', Player.COMMAND_PLAY_PAUSE, () => player.pause()],
    ['previoustrack', Player.COMMAND_SEEK_TO_PREVIOUS, () => player.seekToPrevious()],
    ['nexttrack', Player.COMMAND_SEEK_TO_NEXT, () => player.seekToNext()],
    ['seekto', Player.COMMAND_SEEK_IN_CURRENT_MEDIA_ITEM, ({ seekTime = 0 }) => player.seekTo(seekTime * 1000)],
    [
      'seekbackward',
      Player.COMMAND_SEEK_BACK,
      ({ seekOffset }) => (seekOffset ? seekBy(-seekOffset * 1000) : player.seekBack()),
    ],
    [
      'seekforward',
      Player.COMMAND_SEEK_FORWARD,
      ({ seekOffset }) => (seekOffset ? seekBy(seekOffset * 1000) : player.seekForward()),
    ],
  ];
}
