// The results as text for a terminal, and as Markdown.
import { fastestPeerOf } from './ranking.mjs';

const HEADINGS = ['', 'Time', 'Spread', 'MB/s', '× real time', '× best peer'];

export const formatNumber = (value) => value.toLocaleString('en', { maximumSignificantDigits: 3 });
export const formatRatio = (ratio) => `${ratio.toFixed(ratio < 0.95 ? 2 : ratio < 100 ? 1 : 0)}×`;

/** Names and messages come from files, and must not steer a terminal or break a chart. */
export function printable(text) {
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(/[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}\ufffe\uffff]/gu, escape);
}

export function describeInput({ sizeBytes, durationUs, work, unit, rows }) {
  const count = rows.find(({ status, count }) => status === 'ok' && count !== undefined)?.count;
  const facts = [`${formatNumber(sizeBytes / 1e6)} MB`];
  if (work === 'decode' && durationUs) facts.push(`${formatNumber(durationUs / 1e6)} s`);
  if (count !== undefined && ['samples', 'pictures'].includes(unit))
    facts.push(`${count.toLocaleString('en')} ${unit}`);
  return facts.join(', ');
}

export function describeMethod({ cpu, node, ffmpeg, runs, wasBusy }) {
  const statistic = runs > 1 ? `Median of ${runs} runs` : 'One run';
  const versions = `Node ${node}${ffmpeg ? ` and ffmpeg ${ffmpeg}` : ''}`;
  return `${statistic} on ${cpu}, with ${versions}.${wasBusy ? ' The machine was busy.' : ''}`;
}

/** Ranked rows by speed, and then the others. */
export function inOrder(rows) {
  const timeOf = ({ status, medianMs }) => (status === 'ok' ? medianMs : Number.MAX_VALUE);
  return rows.toSorted((a, b) => timeOf(a) - timeOf(b));
}

export function formatJob(job) {
  const rows = inOrder(job.rows);
  const cells = [HEADINGS, ...rows.map((row) => (row.status === 'ok' ? cellsOf(job, row) : [row.name]))];
  const lines = aligned(cells, (column) => column > 0).map((line, index) => {
    const { status, note } = rows[index - 1] ?? {};
    return `  ${line.join('  ')}${note === undefined ? '' : `  ${status}: ${note}`}`;
  });
  return [`${job.title}: ${describeInput(job)}`, ...lines].map(printable).join('\n');
}

function cellsOf({ sizeBytes, durationUs }, { name, medianMs, spread, ratio }) {
  return [
    name,
    `${formatNumber(medianMs)} ms`,
    spread === undefined ? '-' : `±${(100 * spread).toFixed(1)}%`,
    formatNumber(sizeBytes / 1000 / medianMs),
    durationUs ? formatNumber(durationUs / 1000 / medianMs) : '-',
    ratio ? formatRatio(ratio) : '-',
  ];
}

/** Laid out as Prettier would. */
export function formatMarkdown(results) {
  const headings = ['Work', 'Input', 'Our speed', 'Fastest peer', 'exowasm', 'Native ffmpeg', 'memcpy'];
  const escape = (cell) => printable(cell).replace(/[\\|<>[\]*_`&]/g, '\\$&');
  const [head, ...body] = aligned([headings, ...results.jobs.map((job) => summaryOf(job).map(escape))], () => false);
  const lines = [head, head.map((cell) => '-'.repeat(cell.length)), ...body].map((line) => `| ${line.join(' | ')} |`);
  return `${lines.join('\n')}\n\n${describeMethod(results)}`;
}

function summaryOf(job) {
  const rowOf = (name) => job.rows.find((row) => row.name === name);
  const ratioOf = (row) => (row?.ratio ? formatRatio(row.ratio) : row && row.status !== 'ok' ? row.status : '');
  const ours = rowOf('exowasm');
  return [
    job.title,
    describeInput(job),
    ours.status === 'ok' ? formatSpeed(job, ours) : '',
    fastestPeerOf(job.rows)?.name ?? 'none',
    ...[ours, rowOf('native ffmpeg'), rowOf('memcpy')].map(ratioOf),
  ];
}

function formatSpeed({ work, sizeBytes, durationUs }, { medianMs }) {
  return work === 'decode' && durationUs
    ? `${formatNumber(durationUs / 1000 / medianMs)}× real time`
    : `${formatNumber(sizeBytes / 1000 / medianMs)} MB/s`;
}

function aligned(rows, isRight) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  return rows.map((row) => row.map((cell, column) => cell[isRight(column) ? 'padStart' : 'padEnd'](widths[column])));
}
