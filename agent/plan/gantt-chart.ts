import type { Hop, Plan } from '../../online/plan/plan.js';
import { counted } from '../../online/wording.js';
import { svgDocument } from '../chart/svg-document.js';
import { tickLabel, ticksUpTo } from '../chart/ticks.js';
import { type Markup, tag } from '../report/markup.js';
import { figure } from '../text/figures.js';
import { linkUses } from './link-use.js';
import { verdictOn } from './verdict.js';

const LAYOUT = { top: 92, row: 20, bar: 16, plot: 900, right: 64, character: 7.5 };
/** A hop of fewer pixels is not drawn by itself, which also bounds the size of the file. */
const NARROWEST_BAR = 4;
const MOST_ROWS = 60;
const LONGEST_LABEL = 48;
const SHORTEST_CUT_NAME = 8;
const FILE_COLOURS = [
  '#8ecae6',
  '#ffb703',
  '#90be6d',
  '#f4978e',
  '#cdb4db',
  '#76c7b7',
  '#e9c46a',
  '#f7aef8',
  '#a3b9f5',
];
const SHORT_HOPS_COLOUR = '#44546a';

/** An SVG document: a row for each link, the busiest first. A file keeps its colour from hop to hop. */
export function ganttChart(plan: Plan): string {
  const uses = linkUses(plan);
  const rows = uses.slice(0, MOST_ROWS).map((use) => ({ ...use, label: shortened(use.label) }));
  const span = plan.makespanSeconds || 1;
  const xOf = (seconds: number): number => Math.round((10 * LAYOUT.plot * seconds) / span) / 10;
  const colours = new Map<string, string | undefined>();
  const colourOf = (file: string): string | undefined => {
    if (!colours.has(file)) colours.set(file, FILE_COLOURS[colours.size % FILE_COLOURS.length]);
    return colours.get(file);
  };
  const left = 28 + LAYOUT.character * Math.max(4, ...rows.map(({ label }) => label.length));
  const bottom = rows.length * LAYOUT.row;
  const leftOut =
    uses.length > rows.length ? ` Not shown: ${counted(uses.length - rows.length, 'less busy link')}.` : '';
  return svgDocument(
    'Transfers by link and time',
    { width: left + LAYOUT.plot + LAYOUT.right, height: LAYOUT.top + bottom + 48 },
    tag('text', { x: 16, y: 42 }, verdictOn(plan)),
    tag(
      'text',
      { x: 16, y: 58 },
      `A bar is one file. Grey is files too short to draw: the darker, the busier. The dashed line is the lower bound.${leftOut}`,
    ),
    tag(
      'g',
      { transform: `translate(${left} ${LAYOUT.top})` },
      timeAxis(span, xOf, bottom),
      tag('text', { x: LAYOUT.plot + 48, y: -6, 'text-anchor': 'end', 'font-weight': 'bold' }, 'Busy'),
      rows.map(({ label, hops, busySeconds }, row) =>
        tag(
          'g',
          { transform: `translate(0 ${row * LAYOUT.row + 2})` },
          tag('text', { x: -12, y: 12, 'text-anchor': 'end' }, label),
          shading(
            hops.filter((hop) => !isDrawn(hop, span)),
            span,
          ),
          hops.filter((hop) => isDrawn(hop, span)).map((hop) => bar(hop, xOf, colourOf(hop.file))),
          tag(
            'text',
            { x: LAYOUT.plot + 48, y: 12, 'text-anchor': 'end' },
            `${Math.round((100 * busySeconds) / span)}%`,
          ),
        ),
      ),
      tag('path', { d: `M${xOf(plan.lowerBoundSeconds)} -6V${bottom}`, stroke: '#c00000', 'stroke-dasharray': '4 3' }),
    ),
  );
}

const isDrawn = ({ start, end }: Hop, span: number): boolean => (LAYOUT.plot * (end - start)) / span >= NARROWEST_BAR;

const shortened = (text: string): string =>
  text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL / 2 - 1)}…${text.slice(-LONGEST_LABEL / 2)}` : text;

function timeAxis(span: number, xOf: (seconds: number) => number, bottom: number): Markup {
  return [
    ticksUpTo(span / 2)
      .slice(1, 2)
      .flatMap((step) => Array.from({ length: Math.floor(span / step) + 1 }, (_, index) => index * step))
      .map((tick) => [
        tag('path', { d: `M${xOf(tick)} 0V${bottom + 4}`, stroke: '#ddd' }),
        tag('text', { x: xOf(tick), y: bottom + 18, 'text-anchor': 'middle' }, tickLabel(tick)),
      ]),
    tag('text', { x: LAYOUT.plot / 2, y: bottom + 36, 'text-anchor': 'middle' }, 'Seconds'),
  ];
}

function bar({ file, start, end }: Hop, xOf: (seconds: number) => number, fill?: string): Markup {
  const [x, width] = [xOf(start), xOf(end - start)];
  const label = fitted(file, Math.floor((width - 6) / 6.5));
  return [
    tag(
      'rect',
      { x, width, height: LAYOUT.bar, fill, stroke: 'white', 'stroke-width': 0.5 },
      tag('title', {}, `${file}: ${figure(start)} to ${figure(end)} s`),
    ),
    label && tag('text', { x: x + 3, y: 12, 'font-size': 10 }, label),
  ];
}

/** A long name keeps its end, which is where the files of a dataset differ. */
function fitted(name: string, room: number): string | null {
  const characters = [...name];
  if (characters.length <= room) return name;
  return room >= SHORTEST_CUT_NAME ? `…${characters.slice(1 - room).join('')}` : null;
}

/** Shades each column of pixels by the share of its time that these hops take, in five steps. */
function shading(hops: Hop[], span: number): Markup {
  const busy = new Array<number>(LAYOUT.plot).fill(0);
  for (const hop of hops) {
    const [start, end] = [(LAYOUT.plot * hop.start) / span, (LAYOUT.plot * hop.end) / span];
    for (let x = Math.floor(start); x < Math.min(end, LAYOUT.plot); x++) {
      busy[x] = (busy[x] ?? 0) + Math.min(end, x + 1) - Math.max(start, x);
    }
  }
  const steps = busy.map((share) => Math.min(5, Math.ceil(5 * share)));
  return [1, 2, 3, 4, 5].map((step) => {
    const runs = [...steps.join('').matchAll(new RegExp(`${step}+`, 'g'))];
    const d = runs.map((run) => `M${run.index} ${LAYOUT.bar / 2}h${run[0].length}`).join('');
    return d && tag('path', { d, stroke: SHORT_HOPS_COLOUR, 'stroke-width': LAYOUT.bar, opacity: step / 5 });
  });
}
