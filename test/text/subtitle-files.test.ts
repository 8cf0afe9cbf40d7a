import { describe, expect, it } from 'vitest';
import { MAX_SUBTITLE_BYTES } from '../../src/model/limits.js';
import { cuesOf, decode, subrip, timeline } from './subtitle-rig.js';

describe('SubRip', () => {
  const clean = `${subrip('One\nmore')}\n2\n00:00:03,000 --> 00:00:04,500\n42\n\n3\n01:00:00,000 --> 01:00:01,000\na < b\n`;
  const expected = [
    [1, 2, 'One\nmore'],
    [3, 4.5, '42'],
    [3600, 3601, 'a < b'],
  ];

  it.each([
    ['as it should be', clean],
    ['with Windows line ends', clean.replaceAll('\n', '\r\n')],
    ['with old Mac line ends', clean.replaceAll('\n', '\r')],
    ['with line ends converted twice', clean.replaceAll('\n', '\r\r\n')],
    ['double-spaced', clean.replaceAll('\n', '\n\n')],
    ['without blank lines', clean.replaceAll('\n\n', '\n')],
    ['without numbers', clean.replace(/^\d\n/gm, '')],
    ['with points and short fields', clean.replace('00:00:04,500', '0:0:4.5').replaceAll(' --> ', '-->')],
    ['with spaces around lines', clean.replaceAll('\n', ' \n\t')],
    ['under a title, with padding', `My film\n\n${clean}\0\0\x1a`],
    ['joined from two files', clean.replace('\n2\n', '\n\ufeff1\n')],
  ])('reads a file %s', async (_, file) => expect(await timeline(file)).toEqual(expected));

  it.each(['00:00:0x,000 --> 00:00:04,500', '00:00:03,000', '00:00:05,000 --> 00:00:04,500', '???'])(
    'loses only the cue whose times are %s',
    async (line) => {
      expect(await timeline(clean.replace('00:00:03,000 --> 00:00:04,500', line))).toEqual([expected[0], expected[2]]);
    },
  );

  it('turns known tags into spans, and leaves the rest as text', async () => {
    expect(await cuesOf(subrip('{\\an8}<I>a <font color="red">b</font></i> <Anna> <b and c> &amp; <u>d'))).toEqual([
      {
        text: 'a b <Anna> <b and c> & d',
        spans: [
          { start: 0, end: 2, italic: true },
          { start: 2, end: 3, italic: true, color: '#ff0000' },
          { start: 23, end: 24, underline: true },
        ],
        position: { x: 0.5, xAnchor: 'middle', y: 0.05, yAnchor: 'start', textAlign: 'center' },
      },
    ]);
  });

  it('counts from the sample, or from the offset that the format states', async () => {
    expect(await timeline(subrip('a'), { timeUs: 5e6 })).toEqual([[6, 7, 'a']]);
    expect(await timeline(subrip('a'), { timeUs: 5e6, subsampleOffsetUs: 2e6 })).toEqual([[3, 4, 'a']]);
  });
});

describe('WebVTT', () => {
  const cue = (settings, text = 'a') => `WEBVTT\n\n00:01.000 --> 00:02.000 ${settings}\n${text}\n`;

  it('passes over ids, notes and broken cues, and sorts', async () => {
    const file =
      'WEBVTT title\n\nNOTE x\ny\n\nid\n00:05.000 --> 00:06.000\nlate\n\n00:0x --> 00:04.000\nlost\n\n00:01.000 --> 00:02.000\n \n<v Ann>a < b<00:01.500> &lt;i&gt; <ruby>漢<rt>kan</rt></ruby>';
    expect(await timeline(file, { sampleMimeType: 'application/x-subrip' })).toEqual([
      [1, 2, 'a < b <i> 漢(kan)'],
      [5, 6, 'late'],
    ]);
  });

  it.each([
    ['line:-2', { line: -2 }],
    ['line:10%,end size:50%', { y: 0.1, yAnchor: 'end', width: 0.5 }],
    ['align:right', { x: 1, xAnchor: 'end', textAlign: 'right' }],
    ['position:20%,line-left', { x: 0.2, xAnchor: 'start' }],
    ['position:200% line:x', {}],
  ])('places a cue with %s', async (settings, position) =>
    expect((await cuesOf(cue(settings)))[0].position).toEqual(position),
  );

  it('applies colour classes and style blocks', async () => {
    const styles =
      '\n\nSTYLE\n::cue(.loud), ::cue(v[voice="Ann"]) { font-weight: bold }\n::cue(i) { color: rgba(0, 0, 255, 0.5) }\n\n';
    const [{ spans }] = await cuesOf(cue('', '<c.loud.bg_red>a</c><i>b</i><v Ann>c').replace('\n\n', styles));
    expect(spans).toEqual([
      { start: 0, end: 1, bold: true, backgroundColor: '#ff0000' },
      { start: 1, end: 2, italic: true, color: '#0000ff80' },
      { start: 2, end: 3, bold: true },
    ]);
  });
});

describe('SSA', () => {
  const header =
    '[Script Info]\nPlayResX: 200\nPlayResY: 100\n[V4+ Styles]\nFormat: Name, PrimaryColour, Bold, Alignment\nStyle: Sign,&H0000FFFF,-1,7\n[Events]\nFormat: Layer, Start, End, Style, Text\n';

  it('applies styles and overrides, and leaves out comments, drawings and broken lines', async () => {
    const events = [
      'Comment: 0,0:00:01.00,0:00:02.00,Sign,no',
      'Dialogue: 0,never,0:00:02.00,Sign,no',
      'Dialogue: 0,0:00:01.00,0:00:02.00,Sign,{\\p1}m 0 0 l 1 1',
      'Dialogue: 0,0:00:01.00,0:00:02.00,Sign,{\\pos(50,50)\\blur2}a,{\\b0\\i1\\c&HFF0000&}b{\\r}\\Nc',
    ];
    expect(await cuesOf(header + events.join('\n'))).toEqual([
      {
        text: 'a,b\nc',
        spans: [
          { start: 0, end: 2, bold: true, color: '#ffff00' },
          { start: 2, end: 3, italic: true, color: '#0000ff' },
          { start: 3, end: 5, bold: true, color: '#ffff00' },
        ],
        position: { x: 0.25, xAnchor: 'start', y: 0.5, yAnchor: 'start', textAlign: 'left' },
      },
    ]);
  });

  it("reads Matroska's samples by the track's columns and styles", async () => {
    const columns = 'Format: Start, End, ReadOrder, Layer, Style, Name, MarginL, MarginR, MarginV, Effect, Text';
    const options = { timeUs: 1e6, initializationData: [Buffer.from(columns), Buffer.from(header)] };
    expect(await decode('Dialogue: 0:00:00:00,0:00:01:23,0,0,Sign,,0,0,0,,Text', options)).toMatchObject([
      { startTimeUs: 1e6, endTimeUs: 2.23e6, cues: [{ text: 'Text', spans: [{ bold: true }] }] },
    ]);
  });
});

describe('TTML', () => {
  const ttml = (body, head = '', rates = '') =>
    `<?xml version="1.0"?>\n<tt ${rates}><head>${head}</head><body>${body}</body></tt>`;

  it('reads every kind of time, which counts from the parent and not from the sample', async () => {
    const body =
      '<div begin="10s"><p begin="00:00:01:05" dur="500ms">a</p><p begin="200t" end="75f">b</p><p begin="x" end="9s">no</p></div><div timeContainer="seq" begin="1m"><p dur="1s">c</p><p dur="2s">d</p></div>';
    expect(await timeline(ttml(body, '', 'ttp:frameRate="25" ttp:tickRate="100"'), { timeUs: 9e6 })).toEqual([
      [11.2, 11.7, 'a'],
      [12, 13, 'b'],
      [60, 61, 'c'],
      [61, 63, 'd'],
    ]);
  });

  it('folds white space, shows spans in their time, and joins paragraphs that share a place and time', async () => {
    const body =
      '<p end="2s">\n a  <span> b </span>\n <br/> c <span begin="1s">d</span></p><p end="2s">e<metadata>no</metadata></p>';
    expect(await timeline(ttml(body))).toEqual([
      [0, 1, 'a b\nc\ne'],
      [1, 2, 'a b\nc d\ne'],
    ]);
  });

  it('inherits styles, even ones that name each other, and places by region', async () => {
    const head =
      '<styling><style xml:id="a" style="b" tts:color="rgba(255,0,0,128)"/><style xml:id="b" style="a" tts:fontStyle="italic"/></styling><layout><region xml:id="r" tts:origin="10% 50px" tts:extent="80% 25%" tts:displayAlign="after"/></layout>';
    const body = '<div region="r" style="a"><p end="1s">a<span tts:fontStyle="normal">b</span></p></div>';
    expect(await cuesOf(ttml(body, head, 'tts:extent="200px 100px"'))).toEqual([
      {
        text: 'ab',
        spans: [
          { start: 0, end: 1, italic: true, color: '#ff000080' },
          { start: 1, end: 2, color: '#ff000080' },
        ],
        position: { x: 0.1, xAnchor: 'start', width: 0.8, y: 0.75, yAnchor: 'end' },
      },
    ]);
  });

  it('loses only the paragraphs that are not well-formed or are cut off', async () => {
    const file = ttml('<div><p end="1s">a</p><p end="2s"><span>b</p><p end="3s">c</p><p end="4s">d</p></div>');
    expect(await timeline(file.slice(0, file.indexOf('d</p>')))).toEqual([
      [0, 1, 'a'],
      [0, 3, 'c'],
    ]);
  });
});

describe('a file that cannot be shown', () => {
  it.each([
    ['<html><!-- gone --></html>', 3003, /not SubRip, WebVTT, SSA or TTML/],
    ['1\nsoon --> later\na', 3001, /no subtitle has readable times/],
    ['<tt><body>', 3001, /TTML is malformed: line 1/],
  ])('is refused by name: %j', async (file, errorCode, message) => {
    await expect(decode(file)).rejects.toMatchObject({ errorCode, message: expect.stringMatching(message) });
  });

  it('is refused over the size limit', async () => {
    await expect(decode(Buffer.alloc(MAX_SUBTITLE_BYTES + 1))).rejects.toThrow('limit of 32 MiB');
  });

  it('is no error if it is empty', async () => {
    for (const file of ['', '\n', 'WEBVTT\n', '<tt/>']) expect(await decode(file)).toEqual([]);
  });
});
