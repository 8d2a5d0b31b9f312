import { element } from './dom.js';

const NAMES = new Intl.Collator('en', { numeric: true });

/** Shows the rows that have every word typed. The key / goes to the box. */
export function addSearch(form: HTMLElement, table: HTMLTableElement): void {
  const input = form.querySelector('input') as HTMLInputElement;
  const output = form.querySelector('output') as HTMLOutputElement;
  const rows = rowsOf(table).map((row) => ({ row, text: plain(row.textContent ?? '') }));
  const filter = () => {
    const words = plain(input.value.replaceAll('->', '→')).split(' ');
    for (const { row, text } of rows) row.hidden = !words.every((word) => text.includes(word));
    const shown = rows.filter(({ row }) => !row.hidden).length;
    output.value = shown === rows.length ? '' : shown === 0 ? 'No path matches' : `${shown} of ${rows.length}`;
  };
  input.addEventListener('input', filter);
  addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.target === input || !input.offsetParent) return;
    event.preventDefault();
    input.focus();
  });
  form.hidden = rows.length < 2;
}

/** The first column sorts by name, and those whose cells have a `data-value` by that. Unknown values go last. */
export function addSorting(table: HTMLTableElement): void {
  const rows = rowsOf(table);
  const headings = [...(table.tHead?.rows[0]?.cells ?? [])];
  headings.forEach((heading, column) => {
    const valueIn = (row: HTMLTableRowElement) => Number(row.cells[column]?.dataset.value);
    const nameIn = (row: HTMLTableRowElement) => row.cells[column]?.textContent ?? '';
    if (rows.length < 2 || (column > 0 && rows.every((row) => Number.isNaN(valueIn(row))))) return;
    const button = element('button', { type: 'button' }, heading.textContent);
    heading.replaceChildren(button);
    button.addEventListener('click', () => {
      const rising = heading.ariaSort ? heading.ariaSort === 'descending' : column === 0;
      for (const other of headings) other.removeAttribute('aria-sort');
      heading.setAttribute('aria-sort', rising ? 'ascending' : 'descending');
      const sign = rising ? 1 : -1;
      const unknown = (row: HTMLTableRowElement) => Number(Number.isNaN(valueIn(row)));
      const sorted = rows.toSorted((a, b) =>
        column === 0
          ? sign * NAMES.compare(nameIn(a), nameIn(b))
          : unknown(a) - unknown(b) || sign * (valueIn(a) - valueIn(b)) || 0,
      );
      table.tBodies[0]?.append(...sorted);
    });
  });
}

const rowsOf = (table: HTMLTableElement) => [...(table.tBodies[0]?.rows ?? [])];

const plain = (text: string): string => text.toLowerCase().replace(/\s+/g, ' ');
