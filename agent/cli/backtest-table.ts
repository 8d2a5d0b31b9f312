import { fogpAt } from '../../online/eta/backtest/metrics.js';
import type { Backtest, Score } from '../../online/eta/backtest/summary.js';
import { BOUND, OWN_MODEL } from '../../online/eta/names.js';
import { counted } from '../../online/wording.js';

const THRESHOLDS_SHOWN = [0.05, 0.1, 0.25, 0.5];
const MOST_PATHS_SHOWN = 20;

/** No newline at the end. */
export function formatBacktest({ rules, beforeStart, underWay, paths }: Backtest): string {
  const others = paths.filter((path) => path.beforeStart !== OWN_MODEL || path.underWay !== OWN_MODEL);
  const replayed = `Replayed ${counted(rules, 'rule')} on ${counted(paths.length, 'path')}, in time order.`;
  if (beforeStart.length + underWay.length === 0) {
    return `${replayed}\nNo model could be scored: too few rules had ended before another on their path was made.`;
  }
  return [
    replayed,
    ...section('Before the start', beforeStart),
    ...section('When a fifth of the files had finished', underWay),
    '',
    'FoGP is the fraction of predictions within that share of the true time. RMSE, MAE and MedAE are in seconds.',
    ...(beforeStart.some(({ seesFuture }) => seesFuture)
      ? [`${BOUND} is told when running rules will end: it is a bound, and cannot be used.`]
      : []),
    others.length === 0
      ? `No model clearly beats ${OWN_MODEL} on any path.`
      : `Another model clearly beats ${OWN_MODEL} on ${counted(others.length, 'path')}:`,
    ...others
      .slice(0, MOST_PATHS_SHOWN)
      .map(
        (path) =>
          `  ${path.source} to ${path.destination}: ${path.beforeStart} before the start, ${path.underWay} under way`,
      ),
  ].join('\n');
}

function section(title: string, scores: Score[]): string[] {
  if (scores.length === 0) return [];
  const thresholds = THRESHOLDS_SHOWN.map((threshold, at) => `${at === 0 ? 'FoGP ' : ''}${100 * threshold}%`);
  const rows = [
    ['Model', 'Answered', ...thresholds, 'RMSE', 'MAE', 'MedAE', 'MSLE', 'R²', 'MAPE', 'In interval'],
    ...scores.map((score) => [
      score.seesFuture ? `${score.model} (bound)` : score.model,
      String(score.answered),
      ...THRESHOLDS_SHOWN.map((threshold) => fogpAt(score, threshold).toFixed(3)),
      ...[score.rmse, score.mae, score.medae].map((seconds) => seconds.toFixed(seconds < 100 ? 1 : 0)),
      score.msle.toFixed(3),
      score.r2?.toFixed(2) ?? '-',
      `${score.mape.toFixed(0)}%`,
      `${(100 * score.coverage).toFixed(1)}%`,
    ]),
  ];
  const widthOf = (column: number) => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const lines = rows.map((row) =>
    row.map((cell, at) => (at === 0 ? cell.padEnd(widthOf(at)) : cell.padStart(widthOf(at)))).join('  '),
  );
  return ['', title, ...lines];
}
