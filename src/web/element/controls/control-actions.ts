import type { Player } from '../../../player/player.js';
import type { MediaProperties } from '../media-properties.js';
import type { PlayerTextTrack } from '../tracks/text-tracks.js';
import { spokenText } from './time-text.js';

const SEEK_STEP_SECONDS = 5;
const VOLUME_STEP = 0.05;

export interface ControlledMedia extends MediaProperties {
  readonly player: Player;
  currentTime: number;
  play(): Promise<void>;
  pause(): void;
}

/** What a button or a key does. It returns what to tell someone who cannot see the result. */
export type Action = (media: ControlledMedia) => string | undefined;

export const togglePlay: Action = (media) => {
  const isStopped = media.paused || media.error !== null;
  // Unlike `load()`, this tries again without losing the playlist. Another failure shows as the element's error.
  if (media.error) media.player.prepare();
  if (isStopped) media.play().catch(() => {});
  else media.pause();
  return media.paused ? 'Paused' : 'Playing';
};

export const toggleMute: Action = (media) => {
  media.muted = !media.muted && media.volume > 0;
  if (!media.muted) media.volume ||= 1;
  return media.muted ? 'Muted' : 'Unmuted';
};

/** Steps through the tracks, and then turns them off. */
export const nextCaptions: Action = (media) => {
  const tracks = captionsOf(media);
  const index = tracks.findIndex(({ mode }) => mode === 'showing');
  const next = tracks.at(index + 1);
  if (next) next.mode = 'showing';
  else if (index >= 0) tracks[index].mode = 'disabled';
  return next ? `Captions: ${next.label}` : 'Captions off';
};

export const toggleFullscreen: Action = (media) => {
  if (!media.ownerDocument.fullscreenEnabled) return undefined;
  (media.matches(':fullscreen') ? media.ownerDocument.exitFullscreen() : media.requestFullscreen()).catch(() => {});
  return undefined;
};

export function captionsOf(media: ControlledMedia): PlayerTextTrack[] {
  return [...media.textTracks].filter(({ kind }) => kind !== 'chapters');
}

function seekBy(seconds: number): Action {
  return (media) => {
    const { seekable, currentTime } = media;
    if (!seekable.length) return undefined;
    const target = Math.min(Math.max(currentTime + seconds, seekable.start(0)), seekable.end(0));
    if (Number.isFinite(target)) media.currentTime = target;
    return spokenText(media.currentTime);
  };
}

function changeVolumeBy(step: number): Action {
  return (media) => {
    const percent = Math.round(100 * Math.min(Math.max(media.volume + step, 0), 1));
    media.volume = percent / 100;
    media.muted &&= step < 0;
    return `Volume ${percent}%`;
  };
}

/** By `KeyboardEvent.key`, in lower case. */
export const KEY_ACTIONS: ReadonlyMap<string, Action> = new Map([
  [' ', togglePlay],
  ['k', togglePlay],
  ['m', toggleMute],
  ['c', nextCaptions],
  ['f', toggleFullscreen],
  ['arrowleft', seekBy(-SEEK_STEP_SECONDS)],
  ['arrowright', seekBy(SEEK_STEP_SECONDS)],
  ['home', seekBy(-Infinity)],
  ['end', seekBy(Infinity)],
  ['arrowdown', changeVolumeBy(-VOLUME_STEP)],
  ['arrowup', changeVolumeBy(VOLUME_STEP)],
]);

/** On the seek bar, up and down move that slider, as on any other. */
export const SEEK_BAR_KEYS: Readonly<Record<string, string>> = { arrowup: 'arrowright', arrowdown: 'arrowleft' };
