import { afterEach, expect, it, vi } from 'vitest';
import { cuesOf, subrip } from './subtitle-rig.js';

/** Finds each character's bytes by trying every one or two. */
function encode(text, encoding) {
  const decoder = new TextDecoder(encoding);
  const bytesOf = new Map();
  for (let code = 0; code <= 0xfefe && ![...text].every((letter) => bytesOf.has(letter)); code += 0x100) {
    for (let low = 0; low < 0x100; low++) {
      const bytes = code ? [code >> 8, low] : [low];
      const letter = decoder.decode(Uint8Array.from(bytes));
      if (!bytesOf.has(letter)) bytesOf.set(letter, bytes);
    }
    code ||= 0x8000;
  }
  return [...text].flatMap((letter) => bytesOf.get(letter));
}

const textOf = async (bytes, format?) => (await cuesOf(bytes, format))[0].text;

afterEach(() => vi.unstubAllGlobals());

it.each([
  ['windows-1252', 'Où est passé le garçon ? Très bien, à demain.'],
  ['windows-1252', '¿Qué pasó, señor?'],
  ['windows-1250', 'Proszę, powiedz mi, gdzie jest mój płaszcz i książka.'],
  ['iso-8859-2', 'Proszę, powiedz mi, gdzie jest mój płaszcz i książka.'],
  ['windows-1250', 'Řekni mi, proč ještě nejsi doma.'],
  ['windows-1254', 'Yarın sabah buluşalım, değil mi?'],
  ['windows-1251', 'Я не знаю, когда он вернётся домой.'],
  ['koi8-r', 'Я не знаю, когда он вернётся домой.'],
  ['windows-1253', 'Δεν ξέρω πότε θα γυρίσει στο σπίτι.'],
  ['windows-1255', 'אני לא יודע מתי הוא יחזור הביתה.'],
  ['windows-1256', 'لا أعرف متى سيعود إلى البيت.'],
  ['shift_jis', '彼がいつ帰ってくるのか分からない。'],
  ['gb18030', '我不知道他什么时候回家。'],
  ['big5', '我不知道他什麼時候回家。'],
  ['euc-kr', '그가 언제 집에 오는지 나는 몰라요.'],
])('detects %s in "%s"', async (encoding, text) => {
  expect(await textOf(encode(subrip(text), encoding))).toBe(text);
});

it('reads UTF-16 of either order, with or without a mark', async () => {
  for (const mark of ['', '\ufeff']) {
    const bytes = Buffer.from(mark + subrip('é😀'), 'utf16le');
    expect([await textOf(bytes), await textOf(bytes.swap16())]).toEqual(['é😀', 'é😀']);
  }
});

it('keeps to UTF-8 despite a damaged byte', async () => {
  expect(await textOf([...Buffer.from(subrip('déjà été')), 0xff])).toBe('déjà été\n\ufffd');
});

it("settles a close call by the track's language", async () => {
  const bytes = encode(subrip('čaj'), 'windows-1250');
  expect([await textOf(bytes), await textOf(bytes, { language: 'hr-HR' })]).toEqual(['èaj', 'čaj']);
});

it('takes the encoding that is named, and refuses one that is unknown', async () => {
  const bytes = encode(subrip('Да'), 'iso-8859-5');
  expect(await textOf(bytes, { textEncoding: 'ISO-8859-5' })).toBe('Да');
  await expect(textOf(bytes, { textEncoding: 'runes' })).rejects.toThrow('cannot decode the encoding "runes"');
});

it('reads Windows-1252 on a host without TextDecoder', async () => {
  vi.stubGlobal('TextDecoder', undefined);
  expect(await textOf(Buffer.from(subrip('\x93café\x94'), 'latin1'))).toBe('“café”');
});
