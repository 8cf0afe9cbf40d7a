// Reads the pages of the manual into their anchors, links and snippets.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import MarkdownIt from 'markdown-it';

const READMES = ['.', 'bench', 'demo', 'examples'].map((folder) => join(folder, 'README.md'));
const LANGUAGES = { js: 'js', javascript: 'js', mjs: 'js', ts: 'ts', typescript: 'ts' };
const markdown = new MarkdownIt({ html: true });

export function listPages() {
  const names = readdirSync('docs', { recursive: true }).filter((name) => name.endsWith('.md'));
  return [...READMES.filter(existsSync), ...names.sort().map((name) => join('docs', name))];
}

/** Lines count from 1. That of a link is where its paragraph or row starts. */
export function readPage(path) {
  const page = { path, anchors: new Set(), links: [], snippets: [] };
  let line = 1;
  markdown.parse(readFileSync(path, 'utf8'), {}).forEach((token, index, tokens) => {
    if (token.map) line = token.map[0] + 1;
    if (token.type === 'heading_open') addAnchor(page.anchors, tokens[index + 1].children);
    const language = token.type === 'fence' && LANGUAGES[token.info.split(' ')[0]];
    if (language) page.snippets.push({ line: line + 1, language, code: token.content });
    for (const child of token.children ?? []) {
      const target = child.attrGet('href') ?? child.attrGet('src');
      if (target !== null) page.links.push({ line, target });
    }
  });
  return page;
}

/** As GitHub names a heading, with a number if the name is taken. */
function addAnchor(anchors, words) {
  const text = words.map(({ content }) => content).join('');
  const name = text
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, '')
    .replaceAll(' ', '-');
  let anchor = name;
  for (let count = 1; anchors.has(anchor); count++) anchor = `${name}-${count}`;
  anchors.add(anchor);
}
