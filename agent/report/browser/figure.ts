import { type PlotOptions, plot } from '@observablehq/plot';
import { type Content, element, replaceContent } from './dom.js';

/** A chart is a function in charts/ that returns one of these. `figure` does the rest. */
export interface Chart {
  title: string;
  caption?: string;
  legend?: Content;
  height: number;
  /** Give colours as the style sheet's variables, so that the chart follows the reader's scheme. */
  plot(width: number): PlotOptions;
  /** The same figures as a table, for a keyboard or a screen reader. */
  numbers?(): { columns: string[]; rows: (string | number)[][] };
}

const FRAME: PlotOptions = { className: 'plot', marginTop: 28, marginRight: 16, marginBottom: 40, marginLeft: 48 };

/** A chart that is drawn when it comes into view, and again when its width changes. */
export function figure(chart: Chart): HTMLElement {
  const { title, caption, legend, height, numbers } = chart;
  const canvas = element('div', { class: 'canvas', role: 'img', 'aria-label': title });
  canvas.style.height = `${height}px`;
  let drawnWidth = 0;
  const draw = () => {
    const width = canvas.clientWidth;
    if (width === 0 || width === drawnWidth) return;
    drawnWidth = width;
    const svg = plot({ ...FRAME, width, height, ...chart.plot(width) });
    // The page's policy forbids Plot's own style element. style.css stands in for it.
    svg.querySelector('style')?.remove();
    canvas.replaceChildren(svg);
  };
  const watcher = new IntersectionObserver(
    (entries) => {
      if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
      watcher.disconnect();
      new ResizeObserver(draw).observe(canvas);
    },
    { rootMargin: '200px' },
  );
  watcher.observe(canvas);
  canvas.addEventListener('print', draw);
  const heading = element('figcaption', {}, element('h3', {}, title), caption ? element('p', {}, caption) : null);
  const keys = legend ? element('div', { class: 'legend' }, legend) : null;
  return element('figure', {}, heading, canvas, keys, numbers ? numbersOf(title, numbers) : null);
}

addEventListener('beforeprint', () => {
  for (const canvas of document.querySelectorAll('.canvas')) canvas.dispatchEvent(new Event('print'));
});

/** An entry of a legend. style.css draws the symbol. */
export const key = (symbol: string, meaning: string): Content =>
  element('span', {}, element('i', { class: `key ${symbol}` }), meaning);

function numbersOf(title: string, numbers: NonNullable<Chart['numbers']>): HTMLElement {
  const holder = element('div', { class: 'numbers', tabindex: 0, role: 'group', 'aria-label': `${title}, as numbers` });
  const details = element('details', {}, element('summary', {}, 'Numbers'), holder);
  const fill = () => {
    const { columns, rows } = numbers();
    const line = (name: 'th' | 'td', cells: (string | number)[]) =>
      element('tr', {}, ...cells.map((cell) => element(name, {}, String(cell))));
    replaceContent(holder, element('table', {}, line('th', columns), ...rows.map((row) => line('td', row))));
  };
  details.addEventListener('toggle', fill, { once: true });
  return details;
}
