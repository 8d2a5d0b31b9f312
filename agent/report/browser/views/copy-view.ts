import { toMbps } from '../../../../logs/record.js';
import { describeBytes } from '../../../../online/wording.js';
import type { Trace } from '../../../copy/trace/trace.js';
import { outcomeOf, pathName } from '../../cells.js';
import { clock, knobs, many, moment, rate } from '../../wording.js';
import { copyRate } from '../charts/copy-rate.js';
import { element } from '../dom.js';
import { figure } from '../figure.js';

export function copyView(copy: Trace): HTMLElement {
  const { routes, start } = copy;
  const tools = new Set(routes.flatMap(({ tool }) => tool ?? []));
  return element(
    'div',
    {},
    element(
      'h1',
      { tabindex: -1 },
      routes.map((route, index) => [index > 0 && ', ', pathName(route)]),
    ),
    element('p', { class: 'lead' }, [`Copy of ${moment(start)}`, ...tools].join(' · ')),
    copyCard(copy),
  );
}

/** The chart of a copy, and the reason for each decision on it. */
export function copyCard(copy: Trace, when?: string): HTMLElement {
  const { files, bytes, seconds, decisions, omittedDecisions } = copy;
  const numberOf = (index: number) => index + 1 + (index < decisions.length / 2 ? 0 : omittedDecisions);
  const moved = `${describeBytes(bytes)} in ${clock(seconds)}, at ${rate(seconds && toMbps(bytes, seconds))}`;
  const caption = `${outcomeOf(copy)}. ${many(files, 'file')}, ${moved}.`;
  const chart = copyRate(copy, numberOf);
  const reasons = decisions.map((decision, index) =>
    element(
      'li',
      {},
      element('span', { class: 'number' }, String(numberOf(index))),
      element('time', {}, clock(decision.atSeconds)),
      element('b', {}, knobs(decision)),
      element('span', {}, decision.reason),
    ),
  );
  return element(
    'div',
    { class: 'card' },
    figure({ ...chart, title: when ?? chart.title, caption }),
    element('ol', { class: 'decisions', 'aria-label': 'Decisions' }, reasons),
    omittedDecisions > 0 &&
      element('p', { class: 'facts' }, `Not kept: ${many(omittedDecisions, 'decision')} in the middle.`),
  );
}
