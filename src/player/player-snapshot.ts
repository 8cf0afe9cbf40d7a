import { type AdIndex, adAt } from '../model/ad-playback-state.js';
import type { CueGroup } from '../model/cue.js';
import { definedFields } from '../model/defined-fields.js';
import { areEqual } from '../model/equality.js';
import type { MediaItem } from '../model/media-item.js';
import type { MediaMetadata } from '../model/media-metadata.js';
import type { VideoSize } from '../model/picture.js';
import { usToMs } from '../model/time.js';
import type { Timeline, TimelinePeriod, TimelineWindow } from '../model/timeline/timeline.js';
import type { AudioAttributes, DeviceInfo } from '../renderers/audio/audio-output.js';
import { availableCommandsOf } from './available-commands.js';
import { Constants } from './constants.js';
import type { EngineSettings, EngineStatus, Place } from './engine/protocol.js';
import type { FlagSet } from './flag-set.js';
import type { PositionInfo } from './player-listener.js';

/** All that the player knows but for where it is. The rest of a snapshot follows from this. */
export interface PlayerFacts extends EngineSettings, EngineStatus {
  readonly timeline: Timeline;
  readonly playWhenReadyChangeReason: number;
  readonly playlistMetadata: MediaMetadata;
  readonly seekBackIncrementMs: number;
  readonly seekForwardIncrementMs: number;
  readonly maxSeekToPreviousPositionMs: number;
  /** Set where the output offers them. */
  readonly audioAttributes: AudioAttributes | undefined;
  readonly deviceInfo: DeviceInfo | undefined;
  readonly deviceVolume: number;
  readonly isDeviceMuted: boolean;
  readonly videoSize: VideoSize;
  readonly droppedPictureCount: number;
  readonly cueGroup: CueGroup;
  readonly isReleased: boolean;
}

/** The player's state at one moment. It never changes, and so leaves out the positions, which always do. */
export interface PlayerSnapshot extends PlayerFacts {
  readonly currentMediaItemIndex: number;
  readonly currentPeriodIndex: number;
  readonly currentEntryId: string | undefined;
  readonly currentMediaItem: MediaItem | undefined;
  readonly currentAd: AdIndex | undefined;
  /** Of the ad if one plays, otherwise of the item. */
  readonly durationMs: number | undefined;
  readonly playbackSuppressionReason: number;
  readonly isPlaying: boolean;
  readonly mediaMetadata: MediaMetadata;
  readonly availableCommands: FlagSet;
}

/** A place in the playlist, or while that is empty the index and position that items will start at. */
export type Whereabouts = Place | { readonly pendingIndex: number | undefined; readonly positionUs?: number };

export const NOWHERE: Whereabouts = { pendingIndex: undefined };

/** What has not changed keeps its identity. */
export function takeSnapshot(facts: PlayerFacts, where: Whereabouts, previous?: PlayerSnapshot): PlayerSnapshot {
  const { mediaItemIndex, periodIndex, windowUid, mediaItem } = positionInfoOf(where, facts.timeline);
  const { window, period } = locate(where, facts.timeline);
  const ad = 'ad' in where ? where.ad : undefined;
  const durationUs = ad ? adAt(period?.adPlaybackState, ad)?.durationUs : window?.durationUs;
  const isSuppressed = facts.playWhenReady && facts.isSuspended;
  const commands = availableCommandsOf(facts, { windowIndex: window && mediaItemIndex, isPlayingAd: ad !== undefined });
  return Object.freeze({
    ...facts,
    currentMediaItemIndex: mediaItemIndex,
    currentPeriodIndex: periodIndex,
    currentEntryId: windowUid,
    currentMediaItem: mediaItem,
    currentAd: areEqual(ad, previous?.currentAd) ? previous?.currentAd : ad,
    durationMs: durationUs === undefined ? undefined : usToMs(durationUs),
    playbackSuppressionReason: isSuppressed
      ? Constants.PLAYBACK_SUPPRESSION_REASON_TRANSIENT_AUDIO_FOCUS_LOSS
      : Constants.PLAYBACK_SUPPRESSION_REASON_NONE,
    isPlaying: facts.playbackState === Constants.STATE_READY && facts.playWhenReady && !isSuppressed,
    mediaMetadata: mediaMetadataOf(facts.sourceMetadata, mediaItem?.metadata, previous),
    availableCommands: previous?.availableCommands.equals(commands) ? previous.availableCommands : commands,
  });
}

/** The item's own fields win. Artwork may be large, so values are compared only when one of the two is a new object. */
function mediaMetadataOf(ofSource: MediaMetadata, ofItem?: MediaMetadata, previous?: PlayerSnapshot): MediaMetadata {
  if (previous?.sourceMetadata === ofSource && previous.currentMediaItem?.metadata === ofItem)
    return previous.mediaMetadata;
  const metadata = { ...ofSource, ...definedFields(ofItem ?? {}) };
  return previous && areEqual(metadata, previous.mediaMetadata) ? previous.mediaMetadata : metadata;
}

export function positionInfoOf(where: Whereabouts, timeline: Timeline): PositionInfo {
  const positionMs = usToMs(where.positionUs ?? 0);
  if ('pendingIndex' in where) {
    return { mediaItemIndex: where.pendingIndex ?? 0, periodIndex: 0, positionMs, contentPositionMs: positionMs };
  }
  const { window, period } = locate(where, timeline);
  return {
    windowUid: where.windowUid,
    mediaItemIndex: period?.windowIndex ?? 0,
    mediaItem: window?.mediaItem,
    periodUid: period?.uid,
    periodIndex: (period && timeline.getIndexOfPeriod(period.uid)) ?? 0,
    positionMs,
    contentPositionMs: usToMs(where.contentPositionUs),
    ...where.ad,
  };
}

function locate(where: Whereabouts, timeline: Timeline): { window?: TimelineWindow; period?: TimelinePeriod } {
  if ('pendingIndex' in where) return {};
  const windowIndex = timeline.getIndexOfWindow(where.windowUid);
  if (windowIndex === undefined) return {};
  const named = where.periodUid === undefined ? undefined : timeline.getPeriodByUid(where.periodUid);
  const period = named ?? timeline.getPeriodPosition(windowIndex, where.contentPositionUs).period;
  return { window: timeline.getWindow(windowIndex), period };
}
