import { type Markup, tag } from '../report/markup.js';
import { toHtml } from '../report/page/to-html.js';

const STYLE = { 'font-family': 'sans-serif', 'font-size': 12, fill: '#222', role: 'img' };

/** The text of a chart's file: `parts` on white, under a heading that takes the top 30 pixels. */
export function svgDocument(title: string, size: { width: number; height: number }, ...parts: Markup[]): string {
  const chart = tag(
    'svg',
    { xmlns: 'http://www.w3.org/2000/svg', viewBox: `0 0 ${size.width} ${size.height}`, ...size, ...STYLE },
    tag('title', {}, title),
    tag('rect', { ...size, fill: 'white' }),
    tag('text', { x: 16, y: 24, 'font-size': 15, 'font-weight': 'bold' }, title),
    parts,
  );
  return `${toHtml(chart)}\n`;
}
