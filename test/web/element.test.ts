import { expect, it } from 'vitest';

it('can be imported where there is no DOM', async () => {
  const { ExoPlayerElement } = await import('exowasm/element');
  expect(ExoPlayerElement.observedAttributes).toContain('src');
  expect(globalThis).not.toHaveProperty('HTMLElement');
});
