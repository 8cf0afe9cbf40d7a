import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';

const script = fileURLToPath(new URL('../../scripts/check-layers.mjs', import.meta.url));

function check(files) {
  const root = mkdtempSync(join(tmpdir(), 'exowasm-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  const { status, stdout } = spawnSync(process.execPath, [script, root], { encoding: 'utf8' });
  return { status, lines: stdout.trim().replaceAll('\\', '/').split('\n').sort() };
}

it('accepts imports that point up the layers', () => {
  const result = check({
    'model/time.ts': '',
    'player/engine/loop.ts': "import '../../model/time.js'; import 'commander';",
    'index.ts': "export * from './player/engine/loop.js';",
  });
  expect(result).toEqual({ status: 0, lines: ['3 files keep the layer rule'] });
});

it('names each import that points down or sideways, each cycle and each stray folder', () => {
  const result = check({
    'model/time.ts': "import type { Player } from '../player/player.js';",
    'player/player.ts': "import '../index.js';",
    'web/page.ts': "await import('../node/file.js');",
    'queue/a.ts': "import './b.js';",
    'queue/b.ts': "export * from './a.js';",
    'utils/misc.ts': '',
  });
  expect(result).toEqual({
    status: 1,
    lines: [
      'cycle: queue/a.ts -> queue/b.ts -> queue/a.ts',
      'model/time.ts may not import player/player.ts',
      'player/player.ts may not import index.ts',
      'utils/misc.ts is in no layer',
      'web/page.ts may not import node/file.ts',
    ],
  });
});
