import { resolveUrl } from '../resolve-url.js';
import { NetworkState, ReadyState } from './media-states.js';

/** Server-side rendering has no DOM, and only needs the class to exist. */
const Base = globalThis.HTMLElement ?? (class {} as typeof HTMLElement);

/** The constants of `<video>`, and its properties that only reflect an attribute. */
export class MediaAttributes extends Base {
  readonly NETWORK_EMPTY = NetworkState.EMPTY;
  readonly NETWORK_IDLE = NetworkState.IDLE;
  readonly NETWORK_LOADING = NetworkState.LOADING;
  readonly NETWORK_NO_SOURCE = NetworkState.NO_SOURCE;
  readonly HAVE_NOTHING = ReadyState.NOTHING;
  readonly HAVE_METADATA = ReadyState.METADATA;
  readonly HAVE_CURRENT_DATA = ReadyState.CURRENT_DATA;
  readonly HAVE_FUTURE_DATA = ReadyState.FUTURE_DATA;
  readonly HAVE_ENOUGH_DATA = ReadyState.ENOUGH_DATA;

  get src(): string {
    return this.#url('src');
  }
  set src(url: string) {
    this.setAttribute('src', url);
  }

  get poster(): string {
    return this.#url('poster');
  }
  set poster(url: string) {
    this.setAttribute('poster', url);
  }

  /** `metadata` loads as much as `auto`. */
  get preload(): '' | 'none' | 'metadata' | 'auto' {
    const value = this.getAttribute('preload')?.toLowerCase();
    return value === 'none' || value === 'metadata' ? value : 'auto';
  }
  set preload(value: '' | 'none' | 'metadata' | 'auto') {
    this.setAttribute('preload', value);
  }

  get autoplay(): boolean {
    return this.hasAttribute('autoplay');
  }
  set autoplay(isOn: boolean) {
    this.toggleAttribute('autoplay', Boolean(isOn));
  }

  get controls(): boolean {
    return this.hasAttribute('controls');
  }
  set controls(isOn: boolean) {
    this.toggleAttribute('controls', Boolean(isOn));
  }

  /** Whether the player repeats. Setting it repeats the whole playlist. */
  get loop(): boolean {
    return this.hasAttribute('loop');
  }
  set loop(isOn: boolean) {
    this.toggleAttribute('loop', Boolean(isOn));
  }

  get defaultMuted(): boolean {
    return this.hasAttribute('muted');
  }
  set defaultMuted(isOn: boolean) {
    this.toggleAttribute('muted', Boolean(isOn));
  }

  get width(): number {
    return this.#pixels('width');
  }
  set width(pixels: number) {
    this.setAttribute('width', String(pixels));
  }

  get height(): number {
    return this.#pixels('height');
  }
  set height(pixels: number) {
    this.setAttribute('height', String(pixels));
  }

  /** A property that was set before the element was defined hides its accessor, until it is set again. */
  protected adoptEarlyProperties(): void {
    for (const [name, value] of Object.entries(this)) {
      if (!(name in Object.getPrototypeOf(this))) continue;
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
  }

  #url(name: string): string {
    const url = this.getAttribute(name)?.trim() ?? '';
    return (url && resolveUrl(url, this.baseURI)) ?? url;
  }

  #pixels(name: string): number {
    return Math.max(0, parseInt(this.getAttribute(name) ?? '', 10) || 0);
  }
}
