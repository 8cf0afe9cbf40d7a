import type { Picture, VideoOutput } from '../../model/picture.js';
import type { Player } from '../../player/player.js';
import { ArtworkUrl } from '../session/artwork-url.js';
import { SubtitleView } from '../text/subtitle-view.js';
import { CanvasVideoOutput } from '../video/canvas-video-output.js';
import { CONTROL_STYLES } from './controls/control-styles.js';
import { createPart, setAttribute, setText } from './create-part.js';
import type { MediaProperties } from './media-properties.js';
import type { MediaStatus } from './media-status.js';
import { STAGE_STYLES } from './stage-styles.js';

/** That of a `<video>` with nothing to show. */
const DEFAULT_SIZE = { width: 300, height: 150 };

/** What the element shows: pictures, a poster or artwork, cues and errors. The canvas gives it its natural size. */
export class Stage implements VideoOutput {
  readonly #host: MediaProperties;
  readonly #root: ShadowRoot;
  readonly #canvas = createPart('canvas', { part: 'picture', 'aria-hidden': 'true' });
  readonly #poster = createPart('img', { part: 'poster', alt: '', hidden: '' });
  readonly #cueBox = createPart('div', { class: 'cues' });
  readonly #message = createPart('p', { part: 'error', role: 'alert' });
  readonly #layer = createPart('div', { class: 'layer' }, this.#poster, this.#cueBox, this.#message);
  readonly #artwork = new ArtworkUrl();
  /** Made by the first picture, since a page may have only a few WebGL contexts. */
  #output: CanvasVideoOutput | undefined;
  #subtitles: SubtitleView | undefined;
  #status: MediaStatus | undefined;
  #hasPicture = false;
  #trackError: { readonly entryId: string | undefined; readonly message: string } | undefined;

  constructor(host: MediaProperties) {
    this.#host = host;
    this.#root = host.attachShadow({ mode: 'open' });
    this.#root.append(this.#canvas, this.#layer);
    this.#poster.addEventListener('load', () => this.show(this.#status));
    this.#poster.addEventListener('error', () => this.show(this.#status));
    host.textTracks.addEventListener('change', () => this.show(this.#status));
  }

  /** A strict policy allows constructed sheets. Each belongs to one document, so they are made on each arrival. */
  adoptStyles(): void {
    const view = this.#host.ownerDocument.defaultView;
    if (!view) return;
    const { width, height } = this.#host;
    const size = `:host { ${width ? `width: ${width}px;` : ''} ${height ? `height: ${height}px;` : ''} }`;
    const sheet = new view.CSSStyleSheet();
    sheet.replaceSync(STAGE_STYLES + CONTROL_STYLES + size);
    this.#root.adoptedStyleSheets = [sheet];
  }

  addControls(controls: HTMLElement): void {
    this.#layer.append(controls);
  }

  attach(player: Player): void {
    this.#subtitles = new SubtitleView({ container: this.#cueBox, player });
    player.addListener({
      onTrackError: ({ message }) => {
        this.#trackError = { entryId: player.getCurrentEntryId(), message };
        this.show(this.#status);
      },
    });
  }

  detach(): void {
    this.#subtitles?.release();
    this.#output?.release();
    this.#subtitles = this.#output = this.#trackError = undefined;
  }

  render(picture: Picture): void {
    (this.#output ??= new CanvasVideoOutput({ canvas: this.#canvas })).render(picture);
    this.#hasPicture = true;
  }

  show(status: MediaStatus | undefined): void {
    this.#status = status;
    const { videoWidth, videoHeight, readyState, error, textTracks } = this.#host;
    const entryId = status?.player.getCurrentEntryId();
    // Between two videos, the last picture stays until the next is there.
    const hasNoPictures = entryId === undefined || (!videoWidth && (readyState > 0 || error !== null));
    if (hasNoPictures && this.#hasPicture) {
      this.#output?.clear();
      this.#hasPicture = false;
    }
    this.#showPoster(status);
    if (!this.#hasPicture) this.#sizeEmptyCanvas();
    this.#cueBox.style.setProperty('--ratio', videoWidth ? String(videoWidth / videoHeight) : null);
    this.#cueBox.hidden = [...textTracks].some(({ kind, mode }) => kind !== 'chapters' && mode === 'hidden');
    const notice = this.#trackError?.entryId === entryId ? this.#trackError?.message : undefined;
    setText(this.#message, error?.message ?? notice ?? '');
    this.#layer.classList.toggle('video', videoWidth > 0);
  }

  #showPoster(status: MediaStatus | undefined): void {
    const { poster, videoWidth } = this.#host;
    const artwork = this.#artwork.of(status?.player.getMediaMetadata());
    const url = videoWidth ? status?.showsPoster && poster : (artwork ?? poster);
    if (url) setAttribute(this.#poster, 'src', url);
    this.#poster.hidden = !url || (this.#poster.complete && !this.#poster.naturalWidth);
    this.#canvas.classList.toggle('covered', !this.#poster.hidden);
  }

  #sizeEmptyCanvas(): void {
    const { videoWidth, videoHeight, poster } = this.#host;
    const { naturalWidth, naturalHeight, src } = this.#poster;
    const posterSize = naturalWidth && src === poster ? { width: naturalWidth, height: naturalHeight } : undefined;
    const { width, height } = videoWidth ? { width: videoWidth, height: videoHeight } : (posterSize ?? DEFAULT_SIZE);
    setAttribute(this.#canvas, 'width', String(width));
    setAttribute(this.#canvas, 'height', String(height));
  }
}
