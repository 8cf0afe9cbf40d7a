// What the manual's snippets use without making it. This is no `.d.ts` file, since the compiler would skip its faults.
import type * as exowasm from 'exowasm';
import 'exowasm/element';
import type { Cache } from 'exowasm/cache';

declare global {
  const player: exowasm.Player;
  const cache: Cache;
  const url: string;
  const file: File;

  const canvas: HTMLCanvasElement;
  const container: HTMLElement;
  const context: AudioContext;
  const skipButton: HTMLButtonElement;

  /** React's. */
  function useSyncExternalStore<T>(subscribe: (onChange: () => void) => () => void, getSnapshot: () => T): T;
  function encode(planes: exowasm.Planes): void;
  function draw(picture: exowasm.Picture): void;
}
