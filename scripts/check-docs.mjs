// Checks the manual: its links and anchors, and its code against the built package.
// Usage: node scripts/check-docs.mjs [PAGE...]
import { findBrokenLinks } from './docs/links.mjs';
import { listPages, readPage } from './docs/pages.mjs';
import { findTypeErrors } from './docs/snippets.mjs';

// If the package's types were ever read as `any`, every snippet would pass. This one would too.
const WRONG = { path: 'wrong', snippets: [{ line: 1, language: 'js', code: "createPlayer().setVolume('loud');" }] };

const paths = process.argv.slice(2);
const pages = (paths.length ? paths : listPages()).map(readPage);
const typeErrors = findTypeErrors([...pages, WRONG]);
if (!typeErrors.some(({ path }) => path === WRONG.path)) throw new Error('a wrong snippet has passed the type check');
const faults = [...pages.flatMap(findBrokenLinks), ...typeErrors.filter(({ path }) => path !== WRONG.path)];

for (const { path, line, message } of faults) console.error(`${path}:${line}: ${message}`);
const count = (key) => pages.flatMap((page) => page[key]).length;
console.log(`${pages.length} pages, ${count('links')} links, ${count('snippets')} snippets: ${faults.length} faults`);
if (faults.length) process.exitCode = 1;
