// The overview is already in the page. A path, a copy or the backtest opens in its place, by the fragment of the address.
import type { Trace } from '../../copy/trace/trace.js';
import type { BacktestReport, PathReport } from '../model.js';
import { dataOf, element } from './dom.js';
import { addSearch, addSorting } from './table-controls.js';
import { backtestView } from './views/backtest-view.js';
import { copyView } from './views/copy-view.js';
import { pathView } from './views/path-view.js';

type Shown = PathReport | Trace | BacktestReport;

const overview = document.querySelector('#overview') as HTMLElement;
const view = document.querySelector('#view') as HTMLElement;
const overviewTitle = document.title;
let left: { id: string; scrollY: number } | undefined;

function open(id: string, data: Shown): void {
  if (!overview.hidden) left = { id, scrollY };
  const back = element('a', { href: '#', class: 'back' }, '← All paths');
  view.replaceChildren(
    back,
    'advice' in data ? pathView(data) : 'beforeStart' in data ? backtestView(data) : copyView(data),
  );
  [overview.hidden, view.hidden] = [true, false];
  const heading = view.querySelector('h1');
  document.title = `${heading?.textContent} · ${overviewTitle}`;
  heading?.focus();
  scrollTo(0, 0);
}

/** Goes back to the row that was left, for the eye and for the keyboard. */
function close(): void {
  view.replaceChildren();
  [overview.hidden, view.hidden] = [false, true];
  document.title = overviewTitle;
  if (!left) return;
  overview.querySelector<HTMLElement>(`a[href="#${left.id}"]`)?.focus();
  scrollTo(0, left.scrollY);
  left = undefined;
}

function navigate(): void {
  const id = location.hash.slice(1);
  const data = dataOf<Shown>(id);
  if (data) open(id, data);
  else close();
}

const paths = document.querySelector<HTMLTableElement>('#paths');
if (paths) {
  addSorting(paths);
  addSearch(document.querySelector('#search') as HTMLElement, paths);
}
addEventListener('hashchange', navigate);
navigate();
