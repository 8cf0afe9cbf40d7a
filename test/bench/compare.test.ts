import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { drawChart } from '../../bench/compare/chart.mjs';
import { CONTENDERS } from '../../bench/compare/contenders.mjs';
import { jobsOf } from '../../bench/compare/jobs.mjs';
import { race } from '../../bench/compare/race.mjs';
import { rank } from '../../bench/compare/ranking.mjs';
import { formatJob, formatMarkdown } from '../../bench/compare/report.mjs';

const fixturePath = (name) => fileURLToPath(new URL(`../../fixtures/media/${name}`, import.meta.url));
const entry = (name, role, pictures, ...timesMs) => ({
  name,
  role,
  answers: timesMs.map((timeMs) => ({ timeMs, counts: { pictures } })),
});
const job = { title: 'Decode <b>|\x1b[2J', work: 'decode', unit: 'pictures', sizeBytes: 5e6, durationUs: 10e6 };
const entries = [
  entry('exowasm', 'ours', 300, 90, 100, 110),
  entry('slow', 'peer', 300, 500),
  entry('fast', 'peer', 300, 250),
  entry('lazy', 'peer', 299, 1),
  { name: 'broken', role: 'peer', error: 'out of memory', answers: [] },
];

it('ranks against the fastest peer that did the whole work', () => {
  expect(rank(job, entries).map(({ status, ratio, note }) => [status, ratio ?? note])).toEqual([
    ['ok', 2.5],
    ['ok', 0.5],
    ['ok', 1],
    ['flagged', '299 pictures, but exowasm has 300'],
    ['failed', 'out of memory'],
  ]);
});

it("holds our own count against native ffmpeg's", () => {
  const [ours] = rank(job, [...entries, entry('native ffmpeg', 'limit', 301, 50)]);
  expect(ours).toMatchObject({ status: 'flagged', note: '300 pictures, but native ffmpeg has 301' });
});

it('shows every row, and keeps names as text', () => {
  const results = { cpu: 'a CPU', node: '20', runs: 3, jobs: [{ ...job, rows: rank(job, entries) }] };
  const [table, chart, markdown] = [formatJob(results.jobs[0]), drawChart(results), formatMarkdown(results)];
  expect(table).toMatch(/exowasm +100 ms +±5\.0% +50 +100 +2\.5×\n/);
  expect(table).toMatch(/lazy +flagged: .*\n +broken +failed: out of memory$/);
  expect(chart).toContain('>Decode &#60;b&#62;|\\u001b[2J<');
  expect(chart).toMatch(/>2\.5×<.*>1\.0×<.*>0\.50×<.*>not ranked<.*>failed</s);
  expect(markdown).toMatch(/\\<b\\>\\\|.* 100× real time \| fast +\| 2\.5× /);
  expect(table + markdown).not.toContain('\x1b');
});

it.each(['mp4/movie.mp4', 'mp4/fragmented.mp4'])('chooses the peers that read %s', async (name) => {
  const [extraction] = await jobsOf(fixturePath(name));
  const peers = CONTENDERS.filter(({ role, canDo }) => role === 'peer' && canDo(extraction));
  expect(peers.map(({ name }) => name)).toEqual(['ffmpeg.wasm', 'MP4Box.js', 'Mediabunny', 'libav.js']);
});

it('loses only its own row when a peer throws or ends its process', async () => {
  const [extraction] = await jobsOf(fixturePath('flac-files/stereo.flac'));
  const peer = (code) => ({
    role: 'peer',
    file: `data:text/javascript,export default () => () => {${code}}`,
    adapter: 'default',
  });
  const contenders = [CONTENDERS[0], peer('throw new Error("no")'), peer('process.exit(3)')];
  expect(await race(extraction, contenders, { runs: 2, onProgress() {} })).toMatchObject([
    { status: 'ok', count: 20, timesMs: { length: 2 } },
    { status: 'failed', note: 'no' },
    { status: 'failed', note: 'its process ended with exit code 3' },
  ]);
});
