import { toMbps } from '../../../logs/record.js';
import { describeBytes } from '../../../online/wording.js';
import type { Trace } from '../../copy/trace/trace.js';
import { ADVICE_COLUMNS, adviceCells, note, outcomeOf, pathName } from '../cells.js';
import { type Markup, tag } from '../markup.js';
import type { PathReport } from '../model.js';
import { clock, day, fileSize, knobs, many, moment, rate, whole } from '../wording.js';

export function pathsTable(paths: PathReport[]): Markup {
  const search = tag('input', { type: 'search', 'aria-label': 'Search paths', placeholder: 'Search paths' });
  return [
    tag('noscript', {}, tag('p', { class: 'notice' }, 'Charts, search and sorting need JavaScript.')),
    tag('div', { id: 'search', role: 'search', hidden: '' }, search, tag('output')),
    table('paths', 'Paths', ['Path', ...ADVICE_COLUMNS, 'Transfers'], paths.map(pathRow)),
  ];
}

export const copiesTable = (copies: Trace[]): Markup => [
  tag('h2', { id: 'recent' }, 'Recent copies'),
  table('copies', 'Recent copies', ['Copy', 'Moved', 'Throughput', 'Last setting', 'Outcome'], copies.map(copyRow)),
];

function pathRow(path: PathReport): Markup {
  const { id, tool, advice, records, newest } = path;
  const facts = [tool, advice.fileBytes !== null && `files of ${fileSize(advice.fileBytes)}`].filter(Boolean);
  const last = note(newest === null ? 'undated' : `to ${day(newest)}`);
  return tag(
    'tr',
    {},
    tag('th', { scope: 'row' }, tag('a', { href: `#${id}` }, pathName(path)), note(facts.join(', '))),
    adviceCells(advice),
    tag('td', { 'data-label': 'Transfers', 'data-value': records }, whole(records), last),
  );
}

function copyRow(copy: Trace): Markup {
  const { id, start, routes, files, bytes, seconds, decisions, omittedDecisions } = copy;
  const [route] = routes;
  const last = decisions.at(-1);
  const cell = (label: string, text: string, detail = '') => tag('td', { 'data-label': label }, text, note(detail));
  const facts = [moment(start), route?.tool, routes.length > 1 && 'and other paths'].filter(Boolean).join(', ');
  return tag(
    'tr',
    {},
    tag('th', { scope: 'row' }, tag('a', { href: `#${id}` }, route ? pathName(route) : 'Copy'), note(facts)),
    cell('Moved', describeBytes(bytes), many(files, 'file')),
    cell('Throughput', rate(seconds && toMbps(bytes, seconds)), `for ${clock(seconds)}`),
    cell('Last setting', last ? knobs(last) : 'None', many(decisions.length + omittedDecisions, 'decision')),
    cell('Outcome', outcomeOf(copy)),
  );
}

function table(id: string, label: string, columns: string[], rows: Markup): Markup {
  const headings = columns.map((title) => tag('th', { scope: 'col' }, title));
  const parts = [tag('thead', {}, tag('tr', {}, headings)), tag('tbody', {}, rows)];
  return tag('table', { id, class: 'rows', 'aria-label': label }, parts);
}
