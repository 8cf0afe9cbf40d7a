import { areEqual } from '../model/equality.js';
import { NO_TRACKS } from '../model/tracks.js';
import type { AnalyticsEvent } from './analytics-listener.js';
import { type Causes, changeEvents } from './change-events.js';
import { Constants } from './constants.js';
import type {
  ConnectEngine,
  EngineCommand,
  EngineConnection,
  EngineSettings,
  EngineUpdate,
  Progress,
} from './engine/protocol.js';
import type { ListenerEvent } from './listener-set.js';
import type { PlayerCallbacks } from './player-listener.js';
import {
  NOWHERE,
  type PlayerFacts,
  type PlayerSnapshot,
  positionInfoOf,
  takeSnapshot,
  type Whereabouts,
} from './player-snapshot.js';
import { Playlist } from './playlist.js';
import { callbacksOf, factsOf } from './renderer-events.js';

export interface PlayerStoreOptions {
  connect: ConnectEngine;
  settings: EngineSettings;
  facts: Omit<PlayerFacts, keyof EngineSettings | 'timeline'>;
  raise(events: readonly ListenerEvent<PlayerCallbacks>[]): void;
  report(events: readonly AnalyticsEvent[]): void;
}

/** A move of the position by a command. */
export interface Jump {
  readonly to: Whereabouts;
  /** One of `Player.DISCONTINUITY_REASON_*`, or none if there was no position to leave. */
  readonly reason?: number;
  readonly entersWindow?: boolean;
  /** Whether nothing is left to play. */
  readonly isEnded?: boolean;
}

export interface Change {
  readonly commands?: readonly EngineCommand[];
  readonly facts?: Partial<PlayerFacts>;
  readonly playlist?: Playlist;
  readonly jump?: Jump;
}

/**
 * The Player's state. A command shows its result at once, before the engine has acted ("masking"), and the engine's own
 * account counts again once it has caught up with all commands.
 */
export class PlayerStore {
  readonly #raise: PlayerStoreOptions['raise'];
  readonly #engine: EngineConnection;
  #playlist = new Playlist();
  #facts: PlayerFacts;
  #where: Whereabouts = NOWHERE;
  #snapshot: PlayerSnapshot;
  #commandCount = 0;
  /** The last commands that outdate the engine's position and its pausing. */
  #lastJumpCommand = 0;
  #lastPlayCommand = 0;
  /** Updates that were overtaken by commands, as one. */
  #overtaken: EngineUpdate | undefined;

  constructor({ connect, settings, facts, raise, report }: PlayerStoreOptions) {
    this.#raise = raise;
    this.#facts = { ...facts, ...settings, timeline: this.#playlist.timeline };
    this.#snapshot = takeSnapshot(this.#facts, this.#where);
    this.#engine = connect(settings, (update) => {
      this.#onUpdate(update);
      // What has happened is not outdated by later commands.
      report(update.analytics ?? []);
    });
  }

  get snapshot(): PlayerSnapshot {
    return this.#snapshot;
  }

  get playlist(): Playlist {
    return this.#playlist;
  }

  /** Where playback is now. */
  get where(): Whereabouts {
    return this.progress?.place ?? this.#where;
  }

  /** The engine's, unless it is ahead of the snapshot or behind it. */
  get progress(): Progress | undefined {
    const where = this.#where;
    if ('pendingIndex' in where || this.#facts.isReleased) return undefined;
    const progress = this.#engine.getProgress();
    const { place, commandCount } = progress;
    const isSamePlace = place?.windowUid === where.windowUid && areEqual(place.ad, where.ad);
    return commandCount >= this.#lastJumpCommand && isSamePlace ? progress : undefined;
  }

  /** Sends a change's commands, shows its result and tells the listeners. */
  apply({ commands = [], facts, playlist = this.#playlist, jump }: Change): void {
    const here = this.where;
    for (const command of commands) {
      this.#engine.send(command);
      this.#commandCount++;
      if (command.type === 'configure' && 'playWhenReady' in command.settings)
        this.#lastPlayCommand = this.#commandCount;
    }
    if (!jump) return this.#commit({ ...facts }, playlist, here, {});
    if (commands.length) this.#engine.interrupt?.();
    this.#lastJumpCommand = this.#commandCount;
    const { to, reason, entersWindow } = jump;
    const from = positionInfoOf(here, this.#playlist.timeline);
    const discontinuity =
      reason === undefined ? undefined : { reason, entersWindow, from, to: positionInfoOf(to, playlist.timeline) };
    this.#commit({ ...this.#factsAfter(jump), ...facts }, playlist, to, { discontinuity });
  }

  #factsAfter({ to, isEnded }: Jump): Partial<PlayerFacts> {
    const staysInItem = 'windowUid' in to && to.windowUid === this.#snapshot.currentEntryId;
    const media = staysInItem ? {} : { tracks: NO_TRACKS, sourceMetadata: {} };
    if (this.#facts.playbackState === Constants.STATE_IDLE) return media;
    if (isEnded || 'pendingIndex' in to) return { ...media, playbackState: Constants.STATE_ENDED, isLoading: false };
    return { ...media, playbackState: Constants.STATE_BUFFERING };
  }

  #onUpdate(latest: EngineUpdate): void {
    if (this.#facts.isReleased) return;
    const update = this.#withOvertaken(latest);
    this.#overtaken = update.commandCount < this.#commandCount ? update : undefined;
    if (this.#overtaken) return;

    const playlist = this.#playlist.withTimelines(update.timelines);
    const place = update.isEngineLost ? this.where : update.place;
    const where = place ?? ('pendingIndex' in this.#where ? this.#where : NOWHERE);
    const { status, discontinuity: moved } = update;
    const discontinuity = moved && {
      ...moved,
      from: positionInfoOf(
        moved.from,
        playlist.timeline.getIndexOfWindow(moved.from.windowUid) === undefined
          ? this.#playlist.timeline
          : playlist.timeline,
      ),
      to: positionInfoOf(where, playlist.timeline),
    };
    const pause = {
      playWhenReady: false,
      playWhenReadyChangeReason: Constants.PLAY_WHEN_READY_CHANGE_REASON_END_OF_MEDIA_ITEM,
    };
    const { rendered = [] } = update;
    const facts = { ...status, ...(update.didPauseAtEnd && pause) };
    for (const event of rendered) Object.assign(facts, factsOf(event));
    this.#commit(facts, playlist, where, {
      discontinuity,
      timelineReason: Constants.TIMELINE_CHANGE_REASON_SOURCE_UPDATE,
    });
    this.#raise(update.corruptSamples.map((error) => ({ call: (listener) => listener.onCorruptSample?.(error) })));
    this.#raise(rendered.flatMap(callbacksOf));
  }

  /** Adds what earlier updates had to tell, less what later commands have outdated. */
  #withOvertaken(update: EngineUpdate): EngineUpdate {
    const both = this.#overtaken ? [update, this.#overtaken] : [update];
    return {
      ...update,
      timelines: new Map([...(this.#overtaken?.timelines ?? []), ...update.timelines]),
      discontinuity: both.find(
        ({ discontinuity, commandCount }) => discontinuity && commandCount >= this.#lastJumpCommand,
      )?.discontinuity,
      didPauseAtEnd: both.some(
        ({ didPauseAtEnd, commandCount }) => didPauseAtEnd && commandCount >= this.#lastPlayCommand,
      ),
      corruptSamples: [...(this.#overtaken?.corruptSamples ?? []), ...update.corruptSamples],
      rendered: [...(this.#overtaken?.rendered ?? []), ...(update.rendered ?? [])],
    };
  }

  /** Listeners are told of changes of identity, so an equal value must keep the old one. */
  #reuseEqual(facts: Partial<PlayerFacts>): Partial<PlayerFacts> {
    const isNew = ([key, value]: [string, unknown]): boolean => !areEqual(value, this.#facts[key as keyof PlayerFacts]);
    return Object.fromEntries(Object.entries(facts).filter(isNew));
  }

  #commit(facts: Partial<PlayerFacts>, playlist: Playlist, where: Whereabouts, causes: Causes): void {
    const old = this.#snapshot;
    this.#playlist = playlist;
    this.#where = where;
    this.#facts = { ...this.#facts, ...this.#reuseEqual(facts), timeline: playlist.timeline };
    const now = takeSnapshot(this.#facts, where, old);
    const isNew = (Object.keys(now) as (keyof PlayerSnapshot)[]).some((key) => now[key] !== old[key]);
    if (isNew) this.#snapshot = now;
    if (!now.isReleased) this.#raise([...changeEvents(old, now, causes), ...(isNew ? [SNAPSHOT_CHANGED] : [])]);
  }
}

/** Stands for any change to the snapshot, also one that Media3 has no event for. Only subscriptions see it. */
export const SNAPSHOT_CHANGED = { flag: -1, call(): void {} };
