import { svgDocument } from '../chart/svg-document.js';
import { tickLabel, ticksUpTo } from '../chart/ticks.js';
import { type Markup, tag } from '../report/markup.js';
import { figure } from '../text/figures.js';
import { type Period, type Step, stepsOf } from './timeline.js';

const LAYOUT = { top: 56, plot: 760, right: 64, bottom: 48, character: 7, label: 13, longestName: 30 };
const MOST_ROWS = 200;
/** Past this ratio between the rows' peaks, one scale would flatten the slow ones. */
const WIDEST_SHARED_SCALE = 20;
const UNITS: [name: string, seconds: number][] = [
  ['days', 86_400],
  ['hours', 3600],
  ['minutes', 60],
];

/** An SVG document: a row for each request, in which the height is its rate. */
export function ratesChart(periods: Period[], ids: string[]): string {
  const rows = ids.slice(0, MOST_ROWS).map((id) => ({ id, steps: stepsOf(id, periods) }));
  const end = periods.at(-1)?.end ?? 0;
  const [unit, seconds] = UNITS.find(([, each]) => end >= 4 * each) ?? ['seconds', 1];
  const ticks = ticksUpTo(end / seconds).filter((tick) => tick * seconds <= end);
  const peaks = rows.map(({ steps }) => peakOf(steps)).filter((mbps) => mbps > 0);
  const peak = Math.max(0, ...peaks);
  const hasOneScale = peaks.every((mbps) => mbps * WIDEST_SHARED_SCALE >= peak);
  const height = Math.max(28, Math.min(100, 480 / rows.length));
  const left = 28 + LAYOUT.character * Math.max(2, ...rows.map(({ id }) => shortened(id).length));
  const bottom = LAYOUT.top + rows.length * height;
  const x = (time: number): number => left + (LAYOUT.plot * time) / (end || 1);
  const scaleUpTo = (top: number): Scale => ({
    x,
    y: (mbps) => (mbps > 0 ? -Math.max(1, ((height - LAYOUT.label - 4) * mbps) / top) : 0),
  });
  const scales = hasOneScale
    ? `Every row has the same scale, up to ${figure(peak)}`
    : 'Each row has its own scale, up to the figure at its right';
  const omitted = ids.length > rows.length ? ` These are the first ${rows.length} of ${ids.length} requests.` : '';
  return svgDocument(
    'Rates over time',
    { width: left + LAYOUT.plot + LAYOUT.right, height: bottom + LAYOUT.bottom },
    tag('text', { x: 16, y: 42 }, `In Mbps. ${scales}.${omitted}`),
    ticks.map((tick) => [
      tag('path', { d: `M${x(tick * seconds)} ${LAYOUT.top}V${bottom + 4}`, stroke: '#e4e4e4' }),
      tag('text', { x: x(tick * seconds), y: bottom + 18, 'text-anchor': 'middle' }, tickLabel(tick)),
    ]),
    tag('text', { x: left + LAYOUT.plot / 2, y: bottom + 38, 'text-anchor': 'middle' }, `Time, in ${unit}`),
    rows.map(({ id, steps }, row) =>
      tag(
        'g',
        { transform: `translate(0 ${(LAYOUT.top + (row + 1) * height).toFixed(1)})` },
        tag('text', { x: left - 10, y: -2, 'text-anchor': 'end' }, shortened(id)),
        tag('path', { d: `M${left} 0h${LAYOUT.plot}`, stroke: '#ccc' }),
        area(steps, scaleUpTo(hasOneScale ? peak : peakOf(steps))),
        !hasOneScale && tag('text', { x: left + LAYOUT.plot + 8, y: -2 }, figure(peakOf(steps))),
      ),
    ),
  );
}

interface Scale {
  x(seconds: number): number;
  y(mbps: number): number;
}

const peakOf = (steps: Step[]): number => steps.reduce((most, { mbps }) => Math.max(most, mbps), 0);

const shortened = (id: string): string =>
  id.length > LAYOUT.longestName ? `${[...id].slice(0, LAYOUT.longestName - 1).join('')}…` : id;

/** A step is labelled if it is wide enough. */
function area(steps: Step[], { x, y }: Scale): Markup {
  if (!steps[0]) return null;
  const outline = steps.map(({ end, mbps }) => `V${y(mbps).toFixed(1)}H${x(end).toFixed(1)}`).join('');
  const labelled = steps.filter(({ start, end, mbps }) => x(end) - x(start) > LAYOUT.character * figure(mbps).length);
  return [
    tag('path', { d: `M${x(steps[0].start).toFixed(1)} 0${outline}V0`, fill: '#9dc3e6', stroke: '#1f4e79' }),
    labelled.map(({ start, end, mbps }) => {
      const place = { x: x((start + end) / 2).toFixed(1), y: (y(mbps) - 3).toFixed(1) };
      return tag('text', { ...place, 'text-anchor': 'middle', 'font-size': 10 }, figure(mbps));
    }),
  ];
}
