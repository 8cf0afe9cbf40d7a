import { RoleFlag, SelectionFlag } from '../../model/format.js';
import type { MediaItem } from '../../model/media-item.js';
import type { SubtitleConfiguration } from '../../model/subtitle-configuration.js';
import type { Player } from '../../player/player.js';
import { canPlayType } from './can-play-type.js';
import type { MediaAttributes } from './media-attributes.js';

/** Makes the player's item from the `src` attribute or the `<source>` children, with the `<track>` children. */
export class SourcePicker {
  readonly #host: MediaAttributes;
  #tried = new WeakSet<HTMLSourceElement>();
  #source: HTMLSourceElement | undefined;
  #entryId: string | undefined;

  constructor(host: MediaAttributes) {
    this.#host = host;
  }

  get hasSource(): boolean {
    return this.#host.hasAttribute('src') ? this.#host.src !== '' : this.#sources.length > 0;
  }

  /** Call it only if there is a source. */
  pickFirst(player: Player): void {
    this.#tried = new WeakSet();
    // If every type is unknown, one is tried all the same: it may play, or else the error will say why not.
    this.#pick(player, this.#host.hasAttribute('src') ? undefined : (this.#nextSource ?? this.#sources[0]));
  }

  /** After a failure. Returns whether there was another `<source>`. */
  pickNext(player: Player): boolean {
    const failed = this.#source;
    if (!failed || player.getCurrentEntryId() !== this.#entryId || player.getMediaItemCount() > 1) return false;
    setTimeout(() => failed.dispatchEvent(new Event('error')));
    const next = this.#nextSource;
    if (!next) return false;
    this.#pick(player, next, player.getCurrentPosition() || undefined);
    player.prepare();
    return true;
  }

  /** Gives our item the `<track>` children that it lacks. The player cannot take one away without a new load. */
  addNewTracks(player: Player): void {
    const index = this.#entryId === undefined ? undefined : player.getIndexOfEntry(this.#entryId);
    if (index === undefined) return;
    const { subtitles = [], ...item } = player.getMediaItemAt(index);
    const added = this.#subtitles.filter((file) => !subtitles.some(({ uri }) => uri === file.uri));
    if (added.length) player.replaceMediaItem(index, { ...item, subtitles: [...subtitles, ...added] });
  }

  #pick(player: Player, source: HTMLSourceElement | undefined, positionMs?: number): void {
    if (source) this.#tried.add(source);
    const mimeType = source?.type.split(';')[0].trim() || undefined;
    const uri = (source ?? this.#host).src;
    const item: MediaItem = { uri, mimeType, startPositionMs: fragmentStartMsOf(uri), subtitles: this.#subtitles };
    this.#source = source;
    this.#entryId = player.setMediaItem(item, positionMs);
  }

  get #sources(): HTMLSourceElement[] {
    const sources = Array.from(this.#host.querySelectorAll<HTMLSourceElement>(':scope > source[src]:not([src=""])'));
    return sources.filter(({ media }) => !media || matchMedia(media).matches);
  }

  get #nextSource(): HTMLSourceElement | undefined {
    return this.#sources.find((source) => !this.#tried.has(source) && (!source.type || canPlayType(source.type)));
  }

  get #subtitles(): SubtitleConfiguration[] {
    return Array.from(this.#host.querySelectorAll<HTMLTrackElement>(':scope > track[src]:not([src=""])'))
      .filter(({ kind }) => kind === 'subtitles' || kind === 'captions')
      .map((track) => ({
        uri: track.src,
        language: track.srclang || undefined,
        label: track.label || undefined,
        selectionFlags: track.default ? SelectionFlag.DEFAULT : 0,
        roleFlags: track.kind === 'captions' ? RoleFlag.CAPTION : RoleFlag.SUBTITLE,
      }));
  }
}

/** The start in a fragment such as `#t=90` or `#t=1:30` (Media Fragments URI 1.0, clause 4.2.1). */
function fragmentStartMsOf(uri: string): number | undefined {
  const time = /#(?:.*&)?t=(?:npt:)?((?:\d{1,9}:){0,2}\d{1,9}(?:\.\d*)?)(?:[,&]|$)/.exec(uri)?.[1];
  return time?.split(':').reduce((ms, part) => 60 * ms + 1000 * Number(part), 0);
}
