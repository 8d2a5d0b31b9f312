import type { BacktestReport } from '../../model.js';
import { backtestOutcome } from '../../wording.js';
import { goodPredictions } from '../charts/good-predictions.js';
import { predictedTimes } from '../charts/predicted-times.js';
import { element } from '../dom.js';
import { figure } from '../figure.js';

const METHOD =
  'A rule is a job, a task or another logged transfer. Each was predicted from those that had ended before it was made. “xfertune backtest” gives more measures.';

export function backtestView(backtest: BacktestReport): HTMLElement {
  const { points, beforeStart, underWay } = backtest;
  const charts = [predictedTimes(points), goodPredictions(beforeStart, 'before the start')];
  if (underWay.length > 0) charts.push(goodPredictions(underWay, 'with a fifth done'));
  return element(
    'div',
    {},
    element('h1', { tabindex: -1 }, 'Time to complete'),
    element('p', { class: 'lead' }, backtestOutcome(backtest)),
    element('div', { class: 'card charts' }, charts.map(figure)),
    element('p', { class: 'facts' }, METHOD),
  );
}
