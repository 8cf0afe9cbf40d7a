import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const COMMAND = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

/** A folder with `files` that lasts for one test. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'exowasm-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  return folder;
}

/** Starts the built command. Its standard input stays open. */
export function startCommand(args, { script = COMMAND, ...options } = {}) {
  const child = spawn(process.execPath, [script, ...args], options);
  onTestFinished(() => void child.kill('SIGKILL'));
  const [out, err] = [[], []];
  child.stdout.on('data', (chunk) => out.push(chunk));
  child.stderr.on('data', (chunk) => err.push(chunk));
  child.stdin.on('error', () => {}); // The command need not read it all.
  const result = new Promise((resolve) =>
    child.on('close', (status) => {
      const bytes = Buffer.concat(out);
      resolve({ status, bytes, stdout: String(bytes), stderr: String(Buffer.concat(err)) });
    }),
  );
  return { child, result };
}

export function runCommand(args, { input, ...options } = {}) {
  const { child, result } = startCommand(args, options);
  child.stdin.end(input);
  return result;
}
