import { SpeakerAudioOutput } from '../node/audio/index.js';
import { Player } from '../player/player.js';
import { reportFailure } from './failure.js';
import { inputFactory } from './inputs.js';
import type { Library } from './library.js';
import { pressKey, QUIT_KEY } from './play-keys.js';
import { panelLines, positionLine, titleLine } from './play-panel.js';
import { type PlaybackOptions, type PlayerView, runPlaylist, SignalError, titleOf } from './playlist.js';
import { formatTimes } from './progress.js';
import { TerminalConsole } from './terminal-console.js';
import { isTerminal, usableSizeOf } from './terminal.js';
import { printable } from './text.js';

/** Of media time, between the lines of a log. */
const LINE_INTERVAL_MS = 10_000;
const NOTICE_MS = 1500;

export interface PlayOptions extends PlaybackOptions {
  /** In per cent. */
  volume?: number;
}

interface PlayView extends PlayerView {
  /** Makes room for lines that stay. */
  above(print: () => void): void;
  /** Resolves when the user has had enough. */
  readonly quit?: Promise<void>;
}

export async function play({ createPlayer }: Library, uris: readonly string[], options: PlayOptions): Promise<void> {
  const audioOutput = new SpeakerAudioOutput({
    onSilent: (reason) => view.above(() => console.log(printable(`Playing silently: ${reason}.`))),
  });
  const player = createPlayer({ audioOutput, dataSourceFactory: inputFactory() });
  player.setVolume((options.volume ?? 100) / 100);
  const view = isTerminal(process.stdout) ? panelView(player) : logView(player);
  try {
    await runPlaylist(player, {
      uris,
      playback: options,
      view,
      until: view.quit,
      onSkippedError: (error) => view.above(() => reportFailure(error)),
    });
  } catch (thrown) {
    // Ctrl-C is a usual way to stop playing, and needs no comment.
    if (!(thrown instanceof SignalError)) throw thrown;
    process.exitCode = thrown.exitCode;
  }
}

function panelView(player: Player): PlayView {
  let notice: { text: string | undefined; endMs: number } = { text: undefined, endMs: 0 };
  let onQuit: () => void;
  const quit = new Promise<void>((resolve) => (onQuit = resolve));
  const terminal: TerminalConsole = new TerminalConsole({
    layOut({ columns }, hasKeys) {
      if (!player.getMediaItemCount()) return [];
      return panelLines(player, { columns, hasKeys, notice: Date.now() < notice.endMs ? notice.text : undefined });
    },
    onKey(key) {
      if (key === QUIT_KEY) return onQuit();
      notice = { text: pressKey(player, key), endMs: Date.now() + NOTICE_MS };
      terminal.draw();
    },
  });
  return {
    quit,
    refresh: () => terminal.draw(),
    above: (print) => terminal.above(print),
    finish() {
      terminal.close();
      const { columns } = usableSizeOf(process.stdout);
      if (player.getCurrentPosition()) console.log(`${titleLine(player, columns)}\n${positionLine(player, columns)}`);
    },
  };
}

/** A line for each item or change of title, and for its position now and then. */
function logView(player: Player): PlayView {
  let heading: string | undefined;
  let step = 0;
  let times: string | undefined;
  let printedTimes: string | undefined;
  function printPosition(): void {
    if (times !== printedTimes) console.log(times);
    printedTimes = times;
  }
  function refresh(): void {
    const state = player.getPlaybackState();
    if (state !== Player.STATE_READY && state !== Player.STATE_ENDED) return;
    const count = player.getMediaItemCount();
    const current = `Playing ${count > 1 ? `${player.getCurrentMediaItemIndex() + 1}/${count} ` : ''}${titleOf(player)}`;
    if (current !== heading) {
      console.log(printable(current));
      [heading, printedTimes] = [current, undefined];
    }
    const positionMs = player.getCurrentPosition();
    const lastStep = step;
    step = Math.floor(positionMs / LINE_INTERVAL_MS);
    times = formatTimes(positionMs, player.getDuration());
    if (step > lastStep) printPosition();
  }
  return { refresh, above: (print) => print(), finish: printPosition };
}
