// Checks the manual: its links and anchors, and its code against the built package. Usage: node scripts/check-docs.mjs [PAGE...]
import { findBrokenLinks } from './docs/links.mjs';
import { listPages, readPage } from './docs/pages.mjs';
import { findTypeErrors } from './docs/snippets.mjs';

const paths = process.argv.slice(2);
const pages = (paths.length ? paths : listPages()).map(readPage);
const faults = [...pages.flatMap(findBrokenLinks), ...findTypeErrors(pages)];

for (const { path, line, message } of faults) console.error(`${path}:${line}: ${message}`);
const count = (key) => pages.flatMap((page) => page[key]).length;
console.log(`${pages.length} pages, ${count('links')} links, ${count('snippets')} snippets: ${faults.length} faults`);
if (faults.length) process.exitCode = 1;
