import type { Link } from '../../offline/knowledge.js';
import { fogpAt } from '../../online/eta/backtest/metrics.js';
import type { Score } from '../../online/eta/backtest/summary.js';
import { GOOD } from '../../online/eta/model.js';
import { OWN_MODEL } from '../../online/eta/names.js';
import { describeBytes } from '../../online/wording.js';
import type { BacktestReport, InUse } from './model.js';

export const DAY_MS = 86_400_000;

const WHOLE = new Intl.NumberFormat('en');
const THREE_FIGURES = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });

export const figure = (value: number): string => THREE_FIGURES.format(value);

export const whole = (value: number): string => WHOLE.format(value);

export const many = (count: number, one: string, several = `${one}s`): string =>
  `${whole(count)} ${count === 1 ? one : several}`;

export const rate = (mbps: number): string => `${figure(mbps)}\u00a0Mbps`;

export const times = (ratio: number): string => `${ratio.toFixed(ratio < 1.195 ? 2 : ratio < 9.95 ? 1 : 0)}×`;

export const knobs = ({ cc, p, pp }: NonNullable<InUse['usual']>): string =>
  `cc\u00a0${cc}, p\u00a0${p}${pp === null ? '' : `, pp\u00a0${pp}`}`;

export const fileSize = (bytes: number | null): string =>
  bytes === null ? 'Unknown size' : describeBytes(Number(bytes.toPrecision(2)));

export const day = (time: number): string => new Date(time).toISOString().slice(0, 10);

export const moment = (time: number): string => `${day(time)} ${new Date(time).toISOString().slice(11, 16)}\u00a0UTC`;

export function age(days: number): string {
  if (days < 60) return many(Math.floor(days), 'day');
  return days < 730 ? many(Math.floor(days / 30.4), 'month') : many(Math.floor(days / 365), 'year');
}

export function linkFacts({ bandwidthMbps, rttMs, bufferBytes }: Link): string {
  const facts = [
    bandwidthMbps && rate(bandwidthMbps),
    rttMs && `${figure(rttMs)}\u00a0ms`,
    bufferBytes && `${describeBytes(bufferBytes)} buffer`,
  ];
  return facts.filter(Boolean).join(', ') || 'link unknown';
}

/** A time within a copy, exact enough to tell its decisions apart. */
export function clock(seconds: number): string {
  if (seconds < 99.95) return `${seconds.toFixed(1)}\u00a0s`;
  const rest = new Date(1000 * Math.round(seconds)).toISOString().slice(13, 19);
  return `${Math.floor(Math.round(seconds) / 3600)}${rest}`;
}

export const percent = (share: number): string => `${Math.round(100 * share)}%`;

const SYMBOLS: Record<string, string> = {
  kappa: 'κ',
  alpha: 'α',
  'alpha-prime': 'α′',
  beta: 'β (bound)',
  'beta-star': 'β*',
  gamma: 'γ',
  delta: 'δ',
  'delta-nu-nu': 'δνν',
};

export const modelName = ({ model }: Score): string => SYMBOLS[model] ?? model;

export function backtestOutcome({ rules, beforeStart }: BacktestReport): string {
  const own = beforeStart.find(({ model }) => model === OWN_MODEL) as Score;
  const good = `${percent(fogpAt(own, GOOD))} of xfertune’s predictions were within ${percent(GOOD)}`;
  return `In a backtest of ${many(rules, 'rule')}, ${good} of the true time, and its 95% interval held ${percent(own.coverage)} of the times.`;
}
