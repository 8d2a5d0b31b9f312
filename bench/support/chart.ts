import { mkdir, writeFile } from 'node:fs/promises';
import { parse, View } from 'vega';
import { type Config, compile, type TopLevelSpec } from 'vega-lite';

const FOLDER = new URL('../../docs/charts/', import.meta.url);

/** Okabe and Ito's colours, which colour-blind readers can tell apart. Give each series a shape or a label as well. */
export const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];

/** A chart brings its own white ground, so that it reads the same on a light page and a dark one. */
const STYLE: Config = {
  background: '#ffffff',
  padding: 16,
  font: 'Helvetica, Arial, sans-serif',
  view: { stroke: null, continuousWidth: 520, continuousHeight: 300 },
  range: { category: PALETTE },
  mark: { color: PALETTE[0] },
  title: { anchor: 'start', fontSize: 15, subtitleFontSize: 12, subtitleColor: '#555555', offset: 14 },
  axis: { labelFontSize: 12, titleFontSize: 12, titleFontWeight: 'normal', gridColor: '#e6e6e6', labelLimit: 500 },
  legend: { orient: 'bottom', labelFontSize: 12, titleFontSize: 12, labelLimit: 500 },
};

/** Renders a chart to docs/charts/NAME.svg. */
export async function writeChart(name: string, spec: TopLevelSpec): Promise<void> {
  const view = new View(parse(compile(spec, { config: STYLE }).spec), { renderer: 'none' });
  await mkdir(FOLDER, { recursive: true });
  await writeFile(new URL(`${name}.svg`, FOLDER), `${await view.toSVG()}\n`);
  view.finalize();
}
