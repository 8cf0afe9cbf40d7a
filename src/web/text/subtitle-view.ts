import { checkArray, checkObject } from '../../model/arguments.js';
import type { Cue } from '../../model/cue.js';
import type { Player, PlayerListener } from '../../player/player.js';
import { createBox, createCueElement, isPlaced } from './cue-element.js';

export interface SubtitleViewOptions {
  /** The view fills it, so it must be positioned, such as by `position: relative`, and as large as the picture. */
  readonly container: Element;
  /** Whose cues it shows. Without one, call `setCues`. */
  readonly player?: Player;
}

/** Draws cues over a picture. Their text only ever becomes text nodes. */
export class SubtitleView {
  readonly element: HTMLElement;
  readonly #screen: HTMLElement;
  readonly #player: Player | undefined;
  readonly #listener: PlayerListener = { onCues: ({ cues }) => this.setCues(cues) };

  constructor({ container, player }: SubtitleViewOptions) {
    const document = checkObject('container', container).ownerDocument;
    if (!document) throw new TypeError('container must be an element');
    const fill = { position: 'absolute', inset: '0' };
    this.element = createBox(document, { ...fill, containerType: 'size', overflow: 'hidden', pointerEvents: 'none' });
    this.element.className = 'exowasm-subtitles';
    this.#screen = createBox(document, {
      ...fill,
      color: 'var(--cue-color, #fff)',
      fontFamily: 'var(--cue-font-family, sans-serif)',
      fontSize: 'var(--cue-font-size, max(12px, 5.33cqh))',
    });
    this.element.append(this.#screen);
    container.append(this.element);
    this.#player = player;
    player?.addListener(this.#listener);
    this.setCues(player?.getCurrentCues().cues ?? []);
  }

  /** Cues without a height of their own are stacked at the bottom, the newest lowest. */
  setCues(cues: readonly Cue[]): void {
    const document = this.element.ownerDocument;
    const elementOf = (cue: Cue): HTMLElement => createCueElement(document, cue);
    const stack = createBox(document, { position: 'absolute', inset: 'auto 0 var(--cue-bottom, 6%)' });
    stack.append(
      ...checkArray('cues', cues)
        .filter((cue) => !isPlaced(cue))
        .map(elementOf),
    );
    this.#screen.replaceChildren(stack, ...cues.filter(isPlaced).map(elementOf));
  }

  /** Leaves the page and the player. */
  release(): void {
    this.#player?.removeListener(this.#listener);
    this.element.remove();
  }
}
