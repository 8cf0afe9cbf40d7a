// The results as an SVG: a panel of bars for each job.
import { describeInput, describeMethod, formatNumber, formatRatio, inOrder, printable } from './report.mjs';

// In pixels.
const MARGIN = 24;
const HEADER_HEIGHT = 84;
const PANEL_WIDTH = 420;
const PANEL_GAP = 22;
const PANEL_TITLE_HEIGHT = 38;
const ROW_HEIGHT = 19;
const NAME_WIDTH = 182;
const MAX_BAR_WIDTH = 190;
/** The bar of memcpy is cut short, and shown as broken, beyond this multiple of the next. */
const MAX_LEAD = 1.4;
const COLUMN_COUNT = 2;
const MAX_TITLE_LENGTH = 48;
const LEGEND = [
  ['ours', 'exowasm', 0],
  ['peer', 'JavaScript and WebAssembly peers', 96],
  ['limit', 'Native, for scale', 344],
];

// It brings its own background, since a page's theme need not be the one that the system prefers.
const STYLE = `
  svg { font: 12px system-ui, 'Segoe UI', Helvetica, Arial, sans-serif; --paper: #fff; --ink: #1f2328; --faint: #59636e; --ours: #0969da; --peer: #8c959f }
  @media (prefers-color-scheme: dark) { svg { --paper: #0d1117; --ink: #e6edf3; --faint: #9198a1; --ours: #4493f8; --peer: #656c76 } }
  text { fill: #1f2328; fill: var(--ink) }
  .paper { fill: #fff; fill: var(--paper) }
  .heading { font-size: 17px; font-weight: 600 }
  .title { font-size: 14px; font-weight: 600 }
  .faint, text.limit { fill: #59636e; fill: var(--faint) }
  text.ours { font-weight: 600 }
  rect.ours { fill: #0969da; fill: var(--ours) }
  rect.peer { fill: #8c959f; fill: var(--peer) }
  rect.limit, .break { fill: none; stroke: #8c959f; stroke: var(--peer) }
`;

const escape = (words) => printable(words).replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
const text = (x, y, className, words, anchor = 'start') =>
  `<text x="${x}" y="${y}" class="${className}" text-anchor="${anchor}">${escape(words)}</text>`;
const bar = (x, baselineY, width, role) =>
  `<rect x="${x}" y="${baselineY - 10.5}" width="${width}" height="12" rx="2" class="${role}"/>`;
const breakAt = (x, baselineY) =>
  `<path d="M${x} ${baselineY + 4}l5 -17h6l-5 17z" class="paper"/><path d="M${x} ${baselineY + 4}l5 -17m6 0l-5 17" class="break"/>`;

export function drawChart(results) {
  const heading = 'Speed, as a multiple of the fastest peer';
  const parts = [
    text(MARGIN, MARGIN + 12, 'heading', heading),
    ...LEGEND.flatMap(([role, words, x]) => [
      bar(MARGIN + x, MARGIN + 36, 12, role),
      text(MARGIN + x + 18, MARGIN + 36, 'faint', words),
    ]),
  ];
  let y = HEADER_HEIGHT;
  for (let first = 0; first < results.jobs.length; first += COLUMN_COUNT) {
    const jobs = results.jobs.slice(first, first + COLUMN_COUNT);
    parts.push(...jobs.flatMap((job, column) => panelOf(job, MARGIN + column * (PANEL_WIDTH + PANEL_GAP), y)));
    y += PANEL_TITLE_HEIGHT + ROW_HEIGHT * Math.max(...jobs.map(({ rows }) => rows.length)) + PANEL_GAP;
  }
  parts.push(text(MARGIN, y + 6, 'faint', `Each panel has its own scale. ${describeMethod(results)}`));
  const [width, height] = [2 * MARGIN + COLUMN_COUNT * (PANEL_WIDTH + PANEL_GAP) - PANEL_GAP, y + MARGIN];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">`,
    `<title>${heading}</title>`,
    `<style>${STYLE}</style>`,
    `<rect width="${width}" height="${height}" rx="8" class="paper"/>`,
    ...parts,
    '</svg>\n',
  ].join('\n');
}

function panelOf(job, x, y) {
  const rows = inOrder(job.rows);
  const letters = [...job.title];
  const title = letters.length > MAX_TITLE_LENGTH ? `${letters.slice(0, MAX_TITLE_LENGTH - 1).join('')}…` : job.title;
  const isCut = rows[0].name === 'memcpy' && rows[1]?.status === 'ok' && rows[1].medianMs > MAX_LEAD * rows[0].medianMs;
  const fullWidthMs = isCut ? rows[1].medianMs / MAX_LEAD : rows[0].medianMs;
  const bars = rows.flatMap(({ name, role, status, medianMs, ratio }, index) => {
    const [barX, baselineY] = [x + NAME_WIDTH, y + PANEL_TITLE_HEIGHT + ROW_HEIGHT * index + 14];
    const label = text(barX - 8, baselineY, role, name, 'end');
    if (status !== 'ok') return [label, text(barX, baselineY, 'faint', status === 'failed' ? status : 'not ranked')];
    const width = Math.max(1, Math.round(MAX_BAR_WIDTH * Math.min(1, fullWidthMs / medianMs)));
    const value = ratio ? formatRatio(ratio) : `${formatNumber(medianMs)} ms`;
    const gap = isCut && index === 0 ? [breakAt(barX + width - 26, baselineY)] : [];
    return [label, bar(barX, baselineY, width, role), ...gap, text(barX + width + 6, baselineY, role, value)];
  });
  return [text(x, y + 14, 'title', title), text(x, y + 30, 'faint', describeInput(job)), ...bars];
}
