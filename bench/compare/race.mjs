// Runs one job: the contenders take turns, so that a busy moment of the machine hits them alike.
import { fork } from 'node:child_process';
import { rank } from './ranking.mjs';

/** A contender that does not answer within this, for each started 100 MB, is taken to hang. */
const PATIENCE_MS = 300_000;

class ContenderProcess {
  #child = fork(new URL('contender-process.mjs', import.meta.url), { stdio: ['ignore', 'ignore', 'ignore', 'ipc'] });
  #settle;
  #ending;

  constructor() {
    this.#child.on('message', (answer) => this.#settle(answer));
    this.#child.on('error', ({ message }) => this.#end(message));
    this.#child.on('exit', (code, signal) => this.#end(`its process ended with ${signal ?? `exit code ${code}`}`));
  }

  /** Resolves with `{ timeMs, isSelfTimed, counts }` or `{ error }`. */
  async ask(message, timeoutMs) {
    if (this.#ending) return this.#ending;
    const timer = setTimeout(() => this.#end(`no answer in ${timeoutMs / 1000} s`), timeoutMs);
    const answer = new Promise((resolve) => (this.#settle = resolve));
    this.#child.send(message);
    return answer.finally(() => clearTimeout(timer));
  }

  stop() {
    this.#child.kill('SIGKILL');
  }

  #end(error) {
    this.#ending ??= { error };
    this.#settle?.(this.#ending);
    this.stop();
  }
}

/** Returns the ranked rows. `onProgress(name, run)` hears of each turn, and run 0 is the warm-up. */
export async function race(job, contenders, { runs, onProgress }) {
  const timeoutMs = PATIENCE_MS * Math.ceil(job.sizeBytes / 1e8);
  const entries = contenders.map((contender) => ({ ...contender, answers: [] }));
  try {
    for (let run = 0; run <= runs; run++) {
      for (const entry of entries.filter(({ error }) => error === undefined)) {
        const { name, file, adapter } = entry;
        onProgress(name, run);
        entry.process ??= new ContenderProcess();
        const message = run ? { request: 'run' } : { request: 'warmUp', file, adapter, job };
        const answer = await entry.process.ask(message, timeoutMs);
        entry.error = answer.error;
        if (run) entry.answers.push(answer);
      }
    }
  } finally {
    for (const entry of entries) entry.process?.stop();
  }
  return rank(job, entries);
}
