import type { CueGroup } from '../../../model/cue.js';
import { msToUs, US_PER_SECOND } from '../../../model/time.js';
import type { PlayerSnapshot } from '../../../player/player-snapshot.js';
import type { Player } from '../../../player/player.js';
import { PlayerAudioTrack } from './audio-tracks.js';
import { chaptersTrackOf, describeText, PlayerTextTrack, toCueText } from './text-tracks.js';
import { TrackSwitch } from './track-switch.js';
import { VideoRenditionList } from './video-renditions.js';

/** The element's track lists. They outlast a player, since controls listen to them. */
export class ElementTracks {
  readonly audio = new TrackSwitch('audio', (id, choice, toggle) => new PlayerAudioTrack(id, choice, toggle));
  readonly text: TrackSwitch<PlayerTextTrack> = new TrackSwitch(
    'text',
    (id, choice, toggle) =>
      new PlayerTextTrack(describeText(id, choice), toggle, () => this.text.list.announceChange()),
  );
  readonly renditions = new VideoRenditionList();
  #seen: PlayerSnapshot | undefined;
  #chapters: PlayerTextTrack[] = [];

  follow(player: Player | undefined): void {
    const [old, now] = [this.#seen, player?.getSnapshot()];
    this.#seen = now;
    const chapters = now?.mediaMetadata.chapters;
    const hasNewChapters =
      chapters !== old?.mediaMetadata.chapters || (chapters !== undefined && now?.durationMs !== old?.durationMs);
    if (hasNewChapters) {
      const clipStartUs = msToUs(now?.currentMediaItem?.clipping?.startPositionMs ?? 0);
      const durationUs = msToUs(now?.durationMs ?? Infinity);
      this.#chapters = chapters?.length ? [chaptersTrackOf(chapters, clipStartUs, durationUs)] : [];
    }
    // Only news from the engine may undo a choice that is on its way there.
    if (now?.tracks !== old?.tracks || hasNewChapters) {
      this.audio.follow(player);
      this.text.follow(player, this.#chapters);
    }
    if (now?.tracks !== old?.tracks || now?.trackSelectionParameters !== old?.trackSelectionParameters) {
      this.renditions.follow(player);
    }
    if (now && now.cueGroup !== old?.cueGroup) this.text.trackOn?.setActiveCues(cuesOf(now.cueGroup));
  }
}

function cuesOf({ cues, presentationTimeUs }: CueGroup): VTTCue[] {
  return cues.map(({ text }) => new VTTCue(presentationTimeUs / US_PER_SECOND, Number.MAX_VALUE, toCueText(text)));
}
