import type { Cluster } from '../../../../offline/knowledge.js';
import { minBy } from '../../../../offline/statistics.js';
import { KNOBS } from '../../../../offline/surface/grid.js';
import { isThin } from '../../../../offline/thinness.js';
import type { LinkReport, PathReport } from '../../model.js';
import { fileSize, knobs, many, rate } from '../../wording.js';
import { heatMap } from '../charts/heat-map.js';
import { slice } from '../charts/slice.js';
import { type Content, element, replaceContent } from '../dom.js';
import { figure, key } from '../figure.js';
import { type Landscape, landscapeOf, type NamedSurface } from '../surface.js';
import { choice } from './choice.js';

/** Every surface of one link. Each choice replaces only what lies under it, so the keyboard keeps its place. */
export function surfacesView({ history, measured }: LinkReport, path: PathReport): Content {
  const link = history === path.links[0]?.history ? path.link : history.link;
  const [loads, depths, facts] = [
    element('div'),
    element('div'),
    element('p', { class: 'facts', 'aria-live': 'polite' }),
  ];
  const [map, slices] = [element('div', { class: 'map' }), element('div', { class: 'slices' })];

  function showCluster(cluster: Cluster): void {
    const landscape = landscapeOf(
      history,
      cluster,
      measured[history.clusters.indexOf(cluster)] ?? [],
      path.limits,
      link,
    );
    const { surfaces } = landscape;
    const overall = surfaces[0] as NamedSurface;
    replaceContent(
      loads,
      choice(
        'Load',
        surfaces,
        overall,
        ({ name }) => name,
        (one) => showSurface(landscape, one),
      ),
    );
    showSurface(landscape, overall);
  }

  function showSurface(landscape: Landscape, surface: NamedSurface): void {
    const { knots, ppKnown } = landscape.cluster;
    const { optimum } = surface;
    const showDepth = (pp: number) => replaceContent(map, figure(heatMap(landscape, surface, pp)));
    const pps = [...new Set([...knots.pp, optimum.pp])].sort((a, b) => a - b);
    // An optimum at an untried pp would open on a map with no measurements.
    const pp = minBy(knots.pp, (knot) => Math.abs(Math.log((knot + 1) / (optimum.pp + 1)))) ?? 0;
    replaceContent(depths, ppKnown && choice('pp', pps, pp, String, showDepth));
    showDepth(pp);
    const varied = KNOBS.filter((knob) => knots[knob].some((knot) => knot !== optimum[knob]));
    const keys = [key('line', 'Median'), key('band', '95% of transfers'), key('measured', 'Mean measured, all loads')];
    replaceContent(
      slices,
      varied.map((knob) => figure(slice(landscape, surface, knob))),
      varied.length > 0 && element('div', { class: 'legend' }, keys),
    );
    facts.textContent = describe(landscape.cluster, surface);
  }

  const typical = minBy(history.clusters, ({ records }) => -records);
  if (!typical) return null;
  showCluster(typical);
  const sizes = choice('File size', history.clusters, typical, ({ fileBytes }) => fileSize(fileBytes), showCluster);
  return [
    element('div', { class: 'choices' }, sizes, loads, depths),
    facts,
    element('div', { class: 'surface' }, map, slices),
  ];
}

function describe(cluster: Cluster, { optimum, predict, share }: NamedSurface): string {
  const { records, settings, ppKnown } = cluster;
  const { mbps, supported } = predict(optimum);
  const part = share < 1 ? `${Math.round(100 * share)}% of ` : '';
  return [
    `Best: ${knobs({ ...optimum, pp: ppKnown ? optimum.pp : null })}${supported ? `, for ${rate(mbps)}` : ''}.`,
    `From ${part}${many(records, 'transfer')} at ${many(settings, 'setting')}.`,
    isThin(cluster) ? 'That is too thin to show the shape of the surface, so the best setting is a guess.' : '',
  ].join(' ');
}
