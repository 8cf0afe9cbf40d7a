import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readPage } from './pages.mjs';

const HAS_SCHEME = /^[a-z]+:/;

/** The page's relative links that lead to no file, or to no heading of a page. */
export function findBrokenLinks({ path, links }) {
  return links.flatMap(({ line, target }) => {
    if (HAS_SCHEME.test(target)) return [];
    const [name, anchor] = decodeURI(target).split('#');
    const file = name ? join(dirname(path), name) : path;
    if (!existsSync(file)) return [{ path, line, message: `${target} leads to no file` }];
    if (anchor && file.endsWith('.md') && !readPage(file).anchors.has(anchor))
      return [{ path, line, message: `${target} leads to no heading` }];
    return [];
  });
}
