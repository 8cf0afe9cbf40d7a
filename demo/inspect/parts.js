// The cards and tables that a report is made of.
import { create } from '../page/dom.js';

export function createCard(title, { actions = [], isWide = false }, ...children) {
  const header = create('header', {}, create('h3', {}, title), ...actions);
  return create('section', { className: isWide ? 'card wide' : 'card' }, header, ...children);
}

/** It scrolls if it must, so it takes the focus. */
export function createTable(label, headings, rows) {
  const createRow = (tagName, cells) => create('tr', {}, ...cells.map((cell) => create(tagName, {}, String(cell))));
  const body = create('tbody', {}, ...rows.map((cells) => createRow('td', cells)));
  const table = create('table', {}, create('thead', {}, createRow('th', headings)), body);
  return create('div', { className: 'table', tabIndex: 0, role: 'group', ariaLabel: label }, table);
}

/** `facts` are `{ name: text }`. */
export function createFacts(facts) {
  const createFact = ([name, text]) => create('div', {}, create('dt', {}, name), create('dd', {}, text));
  return create('dl', { className: 'facts' }, ...Object.entries(facts).map(createFact));
}
