import { describe, expect, it } from 'vitest';
import { cuesOf, timeline } from './subtitle-rig.js';

const FILES = {
  SubRip: '1\n00:00:00,500 --> 00:00:01,500\nCafé déjà vu\n\n2\n00:00:02,000 --> 00:00:03,000\n1: 2, 3 > 4\n',
  WebVTT: 'WEBVTT\n\n00:00.500 --> 00:01.500\n<c>Café déjà vu</c>\n00:02.000 --> 00:03.000\n1: 2, 3 > 4\n',
};

describe.each(Object.entries(FILES))('%s', (_, file) => {
  it.each([
    ['no-break spaces', (text) => text.replaceAll(' --> ', '\u00a0-->\u00a0')],
    ['a dash in the arrow', (text) => text.replaceAll('-->', '—>')],
    ['an arrow of one character', (text) => text.replaceAll('-->', '→')],
    ['spaces in the times', (text) => text.replace(/[:,.](?=\d)/g, '$& ')],
    ['full-width punctuation', (text) => text.replace(/:(?=\d)/g, '：').replace(/,(?=\d)/g, '，')],
    ['marks of direction', (text) => text.replace(/^(?=00)/gm, '\u200f')],
    ['Windows-1252 after the mark of UTF-8', (text) => Buffer.from(`ï»¿${text}`, 'latin1')],
    ['a mark that was saved as letters', (text) => `ï»¿${text}`],
  ])('is read with %s', async (_, save) => {
    expect(await timeline(save(file))).toEqual([
      [0.5, 1.5, 'Café déjà vu'],
      [2, 3, '1: 2, 3 > 4'],
    ]);
  });

  it('says so if no time can be read', async () => {
    await expect(timeline(file.replaceAll('--> 00', '--> xx'))).rejects.toThrow('no subtitle has readable times');
  });
});

it('finds a TTML style whose id has stray spaces', async () => {
  const head = '<head><styling><style xml:id=" s " tts:color="red"/></styling></head>';
  const [cue] = await cuesOf(`<tt>${head}<body><div><p begin="0s" end="1s" style="s">A</p></div></body></tt>`);

  expect(cue.spans).toMatchObject([{ color: '#ff0000' }]);
});
