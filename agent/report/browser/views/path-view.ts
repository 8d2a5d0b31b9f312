import type { Trace } from '../../../copy/trace/trace.js';
import { ADVICE_COLUMNS, adviceCells, note, pathName } from '../../cells.js';
import { type Markup, tag } from '../../markup.js';
import type { Advice, LinkReport, PathReport } from '../../model.js';
import { day, fileSize, linkFacts, many, moment, rate } from '../../wording.js';
import { fileSizes } from '../charts/file-sizes.js';
import { loadByHour, loadOverTime } from '../charts/load.js';
import { loadForecast } from '../charts/load-forecast.js';
import { scores } from '../charts/scores.js';
import { type Content, dataOf, element, replaceContent } from '../dom.js';
import { type Chart, figure } from '../figure.js';
import { choice } from './choice.js';
import { copyCard } from './copy-view.js';
import { surfacesView } from './surfaces-view.js';

const MOST_COPIES = 5;

/** The advice for a path, and then the evidence. */
export function pathView(path: PathReport): HTMLElement {
  const { tool, link, records, newest, load, forecast, copyIds } = path;
  const facts = [tool, linkFacts(link), `${many(records, 'transfer')}${newest === null ? '' : ` to ${day(newest)}`}`];
  const [surfaces, clusters] = evidenceOf(path);
  const copies = copyIds.slice(0, MOST_COPIES).flatMap((id) => dataOf<Trace>(id) ?? []);
  return element(
    'div',
    {},
    element('h1', { tabindex: -1 }, pathName(path)),
    element('p', { class: 'lead' }, facts.filter(Boolean).join(' · ')),
    adviceView(path),
    surfaces,
    load &&
      section(
        'Load',
        charts(
          loadOverTime(load),
          load.byHour.length > 0 && loadByHour(load),
          forecast !== null && loadForecast(forecast),
        ),
      ),
    clusters,
    copies.length > 0 && section('Recent copies', ...copies.map((copy) => copyCard(copy, moment(copy.start)))),
  );
}

function adviceView({ advice, adviceBySize, limits }: PathReport): Content {
  const row = (one: Advice): Markup => {
    const typical = adviceBySize.length > 0 && one.fileBytes === advice.fileBytes;
    const latest = one.inUse && `the latest ${one.inUse.transfers} ran at a median of ${rate(one.inUse.medianMbps)}`;
    const size = one.fileBytes === null ? 'Any size' : `Files of ${fileSize(one.fileBytes)}`;
    const heading = tag('th', { scope: 'row' }, size, typical && tag('mark', {}, 'typical'), note(latest));
    return tag('tr', {}, heading, adviceCells(one));
  };
  const headings = ['Dataset', ...ADVICE_COLUMNS].map((title) => tag('th', { scope: 'col' }, title));
  const rows = (adviceBySize.length > 0 ? adviceBySize : [advice]).map(row);
  const { reason } = adviceBySize.find(({ fileBytes }) => fileBytes === advice.fileBytes) ?? advice;
  const bounds = `Limits: cc ${limits.maxCc}, p ${limits.maxP}, ${many(limits.maxStreams, 'stream')}.`;
  return [
    tag(
      'table',
      { class: 'rows', 'aria-label': 'Advice' },
      tag('thead', {}, tag('tr', {}, headings)),
      tag('tbody', {}, rows),
    ),
    tag('p', { class: 'facts' }, `${reason} ${bounds}`),
  ];
}

/** The surfaces and the clusters, which both follow the choice of link. */
function evidenceOf(path: PathReport): [Content, Content] {
  const links = path.links.filter(({ history }) => history.clusters.length > 0);
  const [first] = links;
  if (!first) {
    const advice = 'No record gives both cc and p, so there is no surface. “xfertune calibrate” measures one.';
    return [section('Surfaces', element('p', { class: 'notice' }, advice)), null];
  }
  const [surfaces, clusters] = [element('div'), element('div')];
  function showLink(link: LinkReport): void {
    const sized = link.history.clusters.filter(({ fileBytes }) => fileBytes !== null).length;
    replaceContent(surfaces, surfacesView(link, path));
    replaceContent(
      clusters,
      charts(
        link.sizes.length > 0 && fileSizes(link),
        link.sizeScores.length > 0 && scores(link.sizeScores, 'file sizes', sized),
        path.linkScores.length > 0 && scores(path.linkScores, 'links', path.links.length),
      ) ?? element('p', { class: 'notice' }, 'The logs give no file sizes, so the transfers form one cluster.'),
    );
  }
  showLink(first);
  const nameOf = ({ history }: LinkReport) => `${linkFacts(history.link)}${history.current ? ' (latest)' : ''}`;
  const card = element('div', { class: 'card surfaces' }, choice('Link', links, first, nameOf, showLink), surfaces);
  return [section('Surfaces', card), section('Clusters', clusters)];
}

const section = (title: string, ...content: Content[]) => element('section', {}, element('h2', {}, title), content);

function charts(...all: (Chart | false)[]): HTMLElement | null {
  const figures = all.filter((chart) => chart !== false).map(figure);
  return figures.length > 0 ? element('div', { class: 'card charts' }, figures) : null;
}
