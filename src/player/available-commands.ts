import type { Timeline } from '../model/timeline/timeline.js';
import { Constants } from './constants.js';
import { type PlayOrder, skipMode } from './engine/window-order.js';
import { FlagSet } from './flag-set.js';

interface CommandFacts extends PlayOrder {
  readonly timeline: Timeline;
  readonly audioAttributes: object | undefined;
  readonly deviceInfo: object | undefined;
  readonly isReleased: boolean;
}

export function availableCommandsOf(
  facts: CommandFacts,
  { windowIndex, isPlayingAd }: { windowIndex: number | undefined; isPlayingAd: boolean },
): FlagSet {
  if (facts.isReleased) return new FlagSet([]);
  return new FlagSet([
    Constants.COMMAND_PLAY_PAUSE,
    Constants.COMMAND_PREPARE,
    Constants.COMMAND_STOP,
    Constants.COMMAND_RELEASE,
    Constants.COMMAND_SET_SPEED_AND_PITCH,
    Constants.COMMAND_SET_SHUFFLE_MODE,
    Constants.COMMAND_SET_REPEAT_MODE,
    Constants.COMMAND_GET_CURRENT_MEDIA_ITEM,
    Constants.COMMAND_GET_TIMELINE,
    Constants.COMMAND_GET_METADATA,
    Constants.COMMAND_SET_PLAYLIST_METADATA,
    Constants.COMMAND_SET_MEDIA_ITEM,
    Constants.COMMAND_CHANGE_MEDIA_ITEMS,
    Constants.COMMAND_GET_VOLUME,
    Constants.COMMAND_SET_VOLUME,
    Constants.COMMAND_SET_VIDEO_SURFACE,
    Constants.COMMAND_GET_TEXT,
    Constants.COMMAND_GET_TRACKS,
    Constants.COMMAND_SET_TRACK_SELECTION_PARAMETERS,
    ...outputCommands(facts),
    ...(isPlayingAd ? [] : seekCommands(facts, windowIndex)),
  ]);
}

function outputCommands({ audioAttributes, deviceInfo }: CommandFacts): number[] {
  return [
    ...when(audioAttributes, Constants.COMMAND_GET_AUDIO_ATTRIBUTES, Constants.COMMAND_SET_AUDIO_ATTRIBUTES),
    ...when(deviceInfo, Constants.COMMAND_GET_DEVICE_VOLUME),
    ...when(deviceInfo, Constants.COMMAND_SET_DEVICE_VOLUME, Constants.COMMAND_SET_DEVICE_VOLUME_WITH_FLAGS),
    ...when(deviceInfo, Constants.COMMAND_ADJUST_DEVICE_VOLUME, Constants.COMMAND_ADJUST_DEVICE_VOLUME_WITH_FLAGS),
  ];
}

function seekCommands(
  { timeline, repeatMode, shuffleModeEnabled }: CommandFacts,
  windowIndex: number | undefined,
): number[] {
  const always = [Constants.COMMAND_SEEK_TO_DEFAULT_POSITION, Constants.COMMAND_SEEK_TO_MEDIA_ITEM];
  if (windowIndex === undefined) return always;
  const { isSeekable, isPlaceholder, isDynamic, liveConfiguration } = timeline.getWindow(windowIndex);
  const hasPrevious =
    timeline.getPreviousWindowIndex(windowIndex, skipMode(repeatMode), shuffleModeEnabled) !== undefined;
  const hasNext = timeline.getNextWindowIndex(windowIndex, skipMode(repeatMode), shuffleModeEnabled) !== undefined;
  return [
    ...always,
    // Unlike Media3, also before the item is prepared: a seek right after setting an item must not be lost.
    ...when(isSeekable || isPlaceholder, Constants.COMMAND_SEEK_IN_CURRENT_MEDIA_ITEM),
    ...when(isSeekable, Constants.COMMAND_SEEK_BACK, Constants.COMMAND_SEEK_FORWARD),
    ...when(hasPrevious, Constants.COMMAND_SEEK_TO_PREVIOUS_MEDIA_ITEM),
    ...when(hasPrevious || !liveConfiguration || isSeekable, Constants.COMMAND_SEEK_TO_PREVIOUS),
    ...when(hasNext, Constants.COMMAND_SEEK_TO_NEXT_MEDIA_ITEM),
    ...when(hasNext || (liveConfiguration && isDynamic), Constants.COMMAND_SEEK_TO_NEXT),
  ];
}

function when(condition: unknown, ...commands: number[]): number[] {
  return condition ? commands : [];
}
