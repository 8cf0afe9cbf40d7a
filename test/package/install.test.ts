import { cpSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, inject, it } from 'vitest';
import { CHECKOUT, installInto, run, runModule, runTool } from './support/project.js';

const { scratch, tarball, project } = inject('folders');
const SONG = JSON.parse(await run(CHECKOUT, process.execPath, 'dist/cli.js', 'probe', '--json', `${project}/song.m4a`));
const { sampleRate, channelCount } = SONG.tracks[0].format;
const SONG_FRAMES = Math.round((SONG.durationUs * sampleRate) / 1e6);

/** From a repository of the working tree, so that what is not committed yet is tested too. */
async function installFromGit() {
  const repository = join(scratch, 'repository');
  const filter = (path) => !['.git', 'node_modules'].includes(basename(path));
  cpSync(CHECKOUT, repository, { recursive: true, filter });
  await run(repository, 'git', 'init');
  await run(repository, 'git', 'add', '.');
  await run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@invalid', 'commit', '-qm', 'All');
  return installInto(join(scratch, 'from-git'), `git+${pathToFileURL(repository)}`);
}

describe.each([
  ['the tarball', () => project],
  ['a git URL', installFromGit],
])('installed from %s', (_, install) => {
  let folder;
  beforeAll(async () => {
    folder = await install();
  });

  it.each(['createPlayer', 'createWorkerPlayer'])('plays a whole song with %s, and lets Node exit', async (create) => {
    const output = await runModule(
      folder,
      `import { ${create}, PullAudioOutput } from 'exowasm';
      const audioOutput = new PullAudioOutput({ sampleRate: ${sampleRate}, channelCount: ${channelCount} });
      const player = ${create}({ audioOutput });
      player.setMediaItems(['song.m4a']);
      player.prepare();
      player.play();
      let frameCount = 0;
      for await (const { planes } of audioOutput) frameCount += planes[0].length;
      player.release();
      console.log(frameCount);`,
    );

    expect(Number(output)).toBe(SONG_FRAMES);
  });

  it('has the command', async () => {
    await run(folder, 'node_modules/.bin/exowasm', 'render', 'song.m4a', '-o', 'song.wav');

    const headerBytes = statSync(join(folder, 'song.wav')).size - SONG_FRAMES * channelCount * 4;
    expect(headerBytes).toBeGreaterThanOrEqual(44);
    expect(headerBytes).toBeLessThan(200);
  });

  it('has every file that it exports', async () => {
    const root = join(folder, 'node_modules/exowasm');
    const targetsOf = (value) => (typeof value === 'string' ? [value] : Object.values(value).flatMap(targetsOf));
    const targets = targetsOf(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).exports);

    expect(targets.filter((target) => !existsSync(join(root, target.replace('*', 'core.wasm'))))).toEqual([]);
  });
});

describe('the tarball', () => {
  it('passes publint', () => runTool(CHECKOUT, 'publint', 'run', tarball, '--strict').then(() => {}));

  it('has types that resolve', () => runTool(CHECKOUT, 'attw', tarball, '--profile', 'esm-only').then(() => {}));

  it.each([
    ['a page', { module: 'preserve', lib: ['es2022', 'dom'], types: [] }],
    ['Node', { module: 'nodenext', lib: ['es2022'], types: ['node'], typeRoots: [`${CHECKOUT}/node_modules/@types`] }],
  ])('type-checks in a strict project for %s', async (name, options) => {
    const compilerOptions = { strict: true, noEmit: true, target: 'es2022', ...options };
    writeFileSync(join(project, `${name}.json`), JSON.stringify({ compilerOptions, files: [`${name}.ts`] }));
    writeFileSync(
      join(project, `${name}.ts`),
      `import { createPlayer } from 'exowasm';
      export * from 'exowasm/cache';
      export * from 'exowasm/testing';
      export * from 'exowasm/worker';
      // @ts-expect-error A speed is a number.
      createPlayer().setPlaybackSpeed('fast');`,
    );

    expect(await runTool(project, 'tsc', '--project', `${name}.json`)).toBe('');
  });
});

describe('in server-side rendering', () => {
  const { exports } = JSON.parse(readFileSync(join(CHECKOUT, 'package.json'), 'utf8'));
  const entries = Object.entries(exports).filter(([, target]) => typeof target === 'object');

  it.each([
    ['the entries for Node', entries.map(([subpath]) => `exowasm${subpath.slice(1)}`)],
    ['the entries for pages', entries.map(([, target]) => `./node_modules/exowasm/${target.default}`)],
  ])('importing %s adds no global, compiles nothing and starts nothing', async (_, specifiers) => {
    const output = await runModule(
      project,
      `const harms = [];
      const names = new Set(Reflect.ownKeys(globalThis));
      for (const name of ['compile', 'instantiate', 'Module']) WebAssembly[name] = () => harms.push(name);
      for (const specifier of ${JSON.stringify(specifiers)}) await import(specifier);
      harms.push(...Reflect.ownKeys(globalThis).filter((name) => !names.has(name)).map(String));
      harms.push(...process.getActiveResourcesInfo().filter((name) => !name.endsWith('Req')));
      console.log(JSON.stringify(harms));`,
    );

    expect(JSON.parse(output)).toEqual([]);
  });
});
