import type { LeadSummary, ModelSummary } from '../../../online/forecast/compare/summary.js';
import { counted } from '../../../online/wording.js';
import { svgDocument } from '../../chart/svg-document.js';
import { tickLabel, ticksUpTo } from '../../chart/ticks.js';
import { type Markup, tag } from '../../report/markup.js';
import { figure } from '../../text/figures.js';

const LAYOUT = { top: 76, row: 22, panel: 240, gap: 36, character: 7.5 };
const TITLE = 'RMS error by model and lead time';

/** An SVG document: a row for each model, and a panel for the first, the middle and the last lead, on one scale. */
export function comparisonChart(models: ModelSummary[]): string {
  const scored = models.filter(({ cases }) => cases > 0);
  const steps = scored[0]?.leads.length ?? 1;
  const leads = [...new Set([1, Math.ceil(steps / 2), steps])];
  const panels = leads.map((lead) => scored.map((model) => model.leads.find((each) => each.lead === lead)));
  const ticks = ticksUpTo(Math.sqrt(Math.max(...panels.flat().map((each) => each?.quartiles[2] ?? 0))));
  const left = 32 + LAYOUT.character * Math.max(...scored.map(({ model }) => model.length));
  const leftOf = (panel: number): number => left + panel * (LAYOUT.panel + LAYOUT.gap);
  const size = { width: Math.max(560, leftOf(leads.length)), height: middleOf(scored.length) + 24 };
  return svgDocument(
    TITLE,
    size,
    tag(
      'text',
      { x: 16, y: 42 },
      `The median and middle half of ${counted(scored[0]?.cases ?? 0, 'random interval')}. Less is better.`,
    ),
    scored.map(({ model }, row) => tag('text', { x: left - 12, y: middleOf(row) + 4, 'text-anchor': 'end' }, model)),
    panels.map((rows, index) =>
      tag('g', { transform: `translate(${leftOf(index)})` }, panel(leads[index] ?? 1, rows, ticks)),
    ),
  );
}

const middleOf = (row: number): number => LAYOUT.top + (row + 0.5) * LAYOUT.row;

function panel(lead: number, rows: (LeadSummary | undefined)[], ticks: number[]): Markup {
  const xOf = (error: number): string => ((LAYOUT.panel * error) / (ticks.at(-1) ?? 1)).toFixed(1);
  const bottom = LAYOUT.top + rows.length * LAYOUT.row;
  return [
    tag('text', { y: LAYOUT.top - 8, 'font-weight': 'bold' }, `${counted(lead, 'step')} ahead`),
    ticks.map((tick) => [
      tag('path', { d: `M${xOf(tick)} ${LAYOUT.top}V${bottom}`, stroke: '#ddd' }),
      tag('text', { x: xOf(tick), y: bottom + 16, 'text-anchor': 'middle' }, tickLabel(tick)),
    ]),
    rows.map((summary, row) => {
      if (!summary) return null;
      const [low = 0, median = 0, high = 0] = summary.quartiles.map(Math.sqrt);
      return [
        tag('path', { d: `M${xOf(low)} ${middleOf(row)}H${xOf(high)}`, stroke: '#9dc3e6', 'stroke-width': 8 }),
        tag('circle', { cx: xOf(median), cy: middleOf(row), r: 4, fill: '#1f4e79' }, tag('title', {}, figure(median))),
      ];
    }),
  ];
}
