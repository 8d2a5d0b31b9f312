import { median } from '../../../offline/statistics.js';
import { isWorthwhile } from '../cells.js';
import { type Markup, tag } from '../markup.js';
import type { Report } from '../model.js';
import { age, backtestOutcome, DAY_MS, many, moment, times } from '../wording.js';
import { copiesTable, pathsTable } from './tables.js';

const FIRST_STEPS = `xfertune ingest transfers.csv    # read a log, or run a few copies
xfertune analyze                 # learn from the records
xfertune report --out report.html`;

const TERMS = {
  'cc, p, pp': 'Files in flight, streams per file, and requests queued ahead. Open a path for other file sizes.',
  Gain: 'How many times faster the latest transfers would run at this setting, as the surface estimates it, with a 95% interval.',
  Expected: 'The median throughput, and the range that 95% of transfers should fall in, allowing for other traffic.',
  Confidence: 'Set by the weakest point of the evidence. “xfertune calibrate” measures more settings.',
};

/** What opens first. All of it reads without JavaScript. */
export function overview(report: Report): Markup {
  const { paths, copies, backtest } = report;
  const terms = Object.entries(TERMS).map(([term, meaning]) =>
    tag('div', {}, tag('dt', {}, term), tag('dd', {}, meaning)),
  );
  return tag(
    'div',
    { id: 'overview' },
    paths.length > 0 ? [summary(report), pathsTable(paths), tag('dl', { class: 'terms' }, terms)] : firstSteps(report),
    backtest !== null &&
      tag(
        'section',
        {},
        tag('h2', {}, 'Time to complete'),
        tag(
          'p',
          {},
          backtestOutcome(backtest),
          ' ',
          tag('a', { href: `#${backtest.id}` }, 'See\u00a0the\u00a0charts\u00a0→'),
        ),
      ),
    copies.length > 0 && copiesTable(copies),
  );
}

function summary({ paths, copies, records, unanalysedRecords, analysedAt, isStale, madeAt }: Report): Markup {
  const gains = paths.map(({ advice }) => advice.gain).filter(isWorthwhile);
  const weak = paths.filter(({ advice }) => ['low', 'none'].includes(advice.confidence.grade)).length;
  const typical = median(gains.map(({ ratio }) => ratio));
  const share = (count: number) => `${count} of ${many(paths.length, 'path')}`;
  const days = (madeAt - (analysedAt ?? madeAt)) / DAY_MS;
  const facts = [
    typical !== null && `${gains.length > 1 ? 'Their median' : 'Its'} gain is ${times(typical)}.`,
    weak > 0 && `The evidence is weak for ${share(weak)}.`,
    `Analysed ${many(records, 'transfer')}${analysedAt === null ? '' : ` on ${moment(analysedAt)}`}.`,
  ];
  const warnings = [
    isStale && `The last analysis is ${age(days)} old.`,
    unanalysedRecords > 0 && `The advice does not yet draw on ${many(unanalysedRecords, 'newer record')}.`,
  ].filter(Boolean);
  return [
    tag('h1', {}, gains.length > 0 ? `${share(gains.length)} could run faster` : 'No path shows a clear gain yet'),
    tag(
      'p',
      { class: 'lead' },
      facts.filter(Boolean).join(' '),
      ' ',
      copies.length > 0 && tag('a', { href: '#recent' }, 'Recent\u00a0copies\u00a0↓'),
    ),
    warnings.length > 0 &&
      tag('p', { class: 'notice' }, warnings.join(' '), ' Run ', tag('code', {}, 'xfertune analyze'), '.'),
  ];
}

function firstSteps({ unanalysedRecords }: Report): Markup {
  const waiting = unanalysedRecords > 0;
  const purpose = 'This page will give the setting to use on each path, its gain, and the evidence.';
  return [
    tag('h1', {}, waiting ? `${many(unanalysedRecords, 'record')} to analyse` : 'No transfers to report on yet'),
    tag('p', { class: 'lead' }, `${purpose} To fill it:`),
    tag('pre', { class: 'card' }, waiting ? FIRST_STEPS.replace(/.*\n/, '') : FIRST_STEPS),
  ];
}
