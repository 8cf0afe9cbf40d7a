import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { runCommand } from '../support/command.js';

it("prints the package's version", async () => {
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  expect(await runCommand(['--version'])).toMatchObject({ status: 0, stdout: `${version}\n` });
});

it.each(['play', 'render', 'probe', 'bench'])('gives examples of %s, with options that it has', async (command) => {
  const [usage, examples] = (await runCommand([command, '--help'])).stdout.split('\nExamples:\n');
  expect(examples).toContain(`exowasm ${command} `);
  expect(examples.match(/--[a-z-]+/g).filter((option) => !usage.includes(`${option} `))).toEqual([]);
});
