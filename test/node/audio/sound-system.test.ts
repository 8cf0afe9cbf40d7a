import { expect, it, vi } from 'vitest';

async function hasSoundWith({ platform = 'linux', env = {}, paths = [], cards }) {
  vi.resetModules();
  vi.doMock('node:fs', () => ({
    existsSync: (path) => paths.includes(path),
    readdirSync() {
      if (!cards) throw new Error('ENOENT');
      return cards;
    },
  }));
  const { hasSoundSystem } = await import('../../../src/node/audio/sound-system.js');
  vi.stubGlobal('process', { platform, env });
  try {
    return hasSoundSystem();
  } finally {
    vi.unstubAllGlobals();
  }
}

it.each([
  ['a container', false, {}],
  ['a machine with only a microphone', false, { cards: ['timer', 'pcmC0D0c'] }],
  ['a machine with a card', true, { cards: ['timer', 'pcmC0D0p'] }],
  ['a desktop with a sound server', true, { env: { XDG_RUNTIME_DIR: '/r' }, paths: ['/r/pulse/native'] }],
  ['a machine with a remote sound server', true, { env: { PULSE_SERVER: 'unix:/s' } }],
  ['macOS', true, { platform: 'darwin' }],
])('expects sound on %s: %s', async (_name, expected, system) => {
  expect(await hasSoundWith(system)).toBe(expected);
});
