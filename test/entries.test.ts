import { expect, it } from 'vitest';

// Server-side rendering imports a page's code in Node, where a missing name is a syntax error.
it.each([
  ['index', 'node', ['SpeakerAudioOutput']],
  ['cache', 'node-cache', ['DirectoryCacheStore']],
  ['worker', 'node-worker', []],
])('offers in Node all that %s offers in a page', async (pageEntry, nodeEntry, onlyInNode) => {
  const inPage = Object.keys(await import(`../src/${pageEntry}.ts`));
  const inNode = Object.keys(await import(`../src/${nodeEntry}.ts`));

  expect(inNode.sort()).toEqual([...inPage, ...onlyInNode].sort());
});
