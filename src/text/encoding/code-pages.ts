// Tells a legacy code page by reading the text in each, and counting the letters that are common in its languages.
import { decodeLatin1 } from '../../extractors/metadata/text-encodings.js';
import { decodeOnHost } from './host-decoder.js';

export const WESTERN = 'windows-1252';
/** How much is read, from the first byte that is not ASCII. */
const SAMPLE_BYTES = 16 * 1024;
const PUNCTUATION = /[\u00a0«»°–—‘’“”„…€♪]/;

type Script = 'latin' | 'alphabet' | 'wide';
type Model = readonly [encodings: string, languages: string, script: Script, commonLetters: string];

/** Of those that fit equally well, the first wins. */
const MODELS: readonly Model[] = [
  [WESTERN, 'fr en nl', 'latin', 'éèàçêôîûùâëïüœ'],
  [WESTERN, 'de sv fi da no nb nn', 'latin', 'äöüßåæøé'],
  [WESTERN, 'es ca it', 'latin', 'áéíóúñü¿¡àèìòùç'],
  [WESTERN, 'pt', 'latin', 'ãõáéíóúçâêôàºª'],
  ['windows-1250 iso-8859-2', 'pl', 'latin', 'ąćęłńóśźż'],
  ['windows-1250 iso-8859-2', 'cs sk', 'latin', 'áčďéěíňóřšťúůýžľôä'],
  ['windows-1250 iso-8859-2', 'hr sl bs sr', 'latin', 'čćđšž'],
  ['windows-1250', 'hu', 'latin', 'áéíóöőúüű'],
  ['windows-1250', 'ro', 'latin', 'ăâîşţ'],
  ['windows-1254', 'tr', 'latin', 'çğıİöşüâ'],
  [WESTERN, 'is', 'latin', 'áéíóúýþæöð'],
  ['windows-1257', 'lt', 'latin', 'ąčęėįšųūž'],
  ['windows-1257', 'lv', 'latin', 'āčēģīķļņšūž'],
  ['windows-1251 koi8-r ibm866', 'ru uk bg be sr mk', 'alphabet', 'оеаинтсрвлкмдпуяыьзбчгіј'],
  ['windows-1253', 'el', 'alphabet', 'αοειτνσςρπκμυληάέίόήύδ'],
  ['windows-1255', 'he', 'alphabet', 'יוהאלתמרבשנםדכעחזק'],
  ['windows-1256', 'ar fa ur', 'alphabet', 'اليمنوهرتبأعدكسفقةحذ،؟'],
  ['windows-874', 'th', 'alphabet', 'านรอกเงมยลวดทสตะปคบหไแจพขัี่้ิุ'],
  ['shift_jis euc-jp', 'ja', 'wide', 'のいなたしてにはかでとっるだがんをうもらすれまこあ、。ー'],
  [
    'gb18030',
    'zh',
    'wide',
    '的我你是了不们这一他么在有个好来人那要会就什没到说吗为想能上去道她很看可知得过吧还对里，。？',
  ],
  [
    'big5',
    'zh',
    'wide',
    '的我你是了不們這一他麼在有個好來人那要會就什沒到說嗎為想能上去道她很看可知得過吧還對裡，。？',
  ],
  ['euc-kr', 'ko', 'wide', '이다는가요어하고지그에아을나해서도은리게야거니내기있한사로의를시자세안'],
];

/** Scores of a character. A few dozen among thousands are common in a wide script, so each says more. */
const SCORES = {
  latin: { common: 1, other: -2 },
  alphabet: { common: 1, other: -2 },
  wide: { common: 5, other: -0.5 },
} as const;
const INVALID_SCORE = -6;
/** For each character, where the track is said to be in the model's language: enough to settle a close call. */
const LANGUAGE_SCORE = 0.5;

/** The likeliest of the code pages that the host can decode. */
export function detectCodePage(bytes: Uint8Array, language = ''): string {
  const start = Math.max(0, bytes.findIndex((byte) => byte >= 0x80) - 1);
  const sample = bytes.subarray(start, start + SAMPLE_BYTES);
  let best = { encoding: WESTERN, score: -Infinity };
  for (const model of MODELS) {
    const isExpected = model[1].split(' ').includes(language.split('-')[0]);
    for (const encoding of model[0].split(' ')) {
      const text = encoding === WESTERN ? decodeLatin1(sample) : decodeOnHost(sample, encoding);
      const score = text === undefined ? -Infinity : scoreOf(text, model, isExpected ? LANGUAGE_SCORE : 0);
      if (score > best.score) best = { encoding, score };
    }
  }
  return best.encoding;
}

function scoreOf(text: string, [, , script, commonLetters]: Model, bonus: number): number {
  let score = 0;
  for (const { 0: run, index } of text.matchAll(/[\u0080-\uffff]+/g)) {
    // Accented letters stand among plain ones, and the letters of other scripts do not.
    const touchesAscii = /[a-z]/i.test(text.charAt(index - 1) + text.charAt(index + run.length));
    const fits = script === 'latin' ? touchesAscii || run.length <= 2 : !touchesAscii;
    for (const letter of run) {
      score += bonus;
      if (letter === '\ufffd') score += INVALID_SCORE;
      else if (PUNCTUATION.test(letter)) continue;
      else if (!fits) score += SCORES.latin.other;
      else if (commonLetters.includes(letter)) score += SCORES[script].common;
      else if (!commonLetters.includes(letter.toLowerCase())) score += SCORES[script].other;
    }
  }
  return score;
}
