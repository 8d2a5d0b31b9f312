import type { Rule } from '../../../logs/rules/rule.js';
import { clamp, median } from '../../../offline/statistics.js';
import { fit } from '../../forecast/fit.js';
import type { Predictor } from '../../forecast/predictor.js';
import type { PointModel } from '../model.js';
import { ByCreation, summariesOf } from './by-creation.js';

/** The paper's best ρ, λ and ψ. */
const BIN_MS = 30_000;
const LAGS = 45;
const FITTED_BINS = 240;
const BINS_BETWEEN_FITS = 120;
const VALUES_PER_LAG = 5;
const MOST_BINS_AHEAD = 32;

interface Fitted {
  predictor: Predictor;
  /** An empty bin repeats it, as a fit across gaps takes hundreds of times as long. */
  latest: number;
  binMs: number;
  /** ω: the newest bins lack their slow rules, and are forecast rather than read. */
  ahead: number;
  /** Where the bins that the predictor has seen end. */
  seenUntil: number;
  expiresAt: number;
  forecast: number | null;
}

/**
 * γ: an autoregressive forecast of the median time of the rules made in each bin. As in the paper, ω is the median
 * time of a rule. On a path with fewer rules the bins are longer, so that most hold one.
 */
export function gamma(): PointModel {
  const past = new ByCreation();
  let fitted: Fitted | null = null;
  let unfitted = 0;
  return {
    finished(rule) {
      past.add(rule);
      unfitted++;
    },
    predict({ createdAt }) {
      if (!fitted || createdAt > fitted.expiresAt || 2 * unfitted > past.rules.length) {
        [fitted, unfitted] = [fitAt(past, createdAt), 0];
      }
      return fitted && forecastAt(fitted, past, createdAt);
    },
  };
}

const medianIn = (past: ByCreation, from: number, ms: number): number => summariesOf(past.between(from, from + ms))[1];

function fitAt(past: ByCreation, now: number): Fitted | null {
  const rules = past.rules.slice(-FITTED_BINS);
  if (rules.length < VALUES_PER_LAG) return null;
  const gaps = rules.slice(1).map(({ request }, at) => request.createdAt - (rules[at] as Rule).request.createdAt);
  const typicalMs = 1000 * summariesOf(rules)[1];
  const binMs = Math.max(BIN_MS, median(gaps) ?? 0, typicalMs / MOST_BINS_AHEAD);
  const ahead = clamp(Math.ceil(typicalMs / binMs), 1, MOST_BINS_AHEAD);
  const seenUntil = now - (ahead - 1) * binMs;
  const series = Array.from({ length: FITTED_BINS }, (_, bin) =>
    medianIn(past, seenUntil - (FITTED_BINS - bin) * binMs, binMs),
  );
  const lags = Math.min(LAGS, Math.floor(series.filter(Number.isFinite).length / VALUES_PER_LAG));
  if (lags === 0) return null;
  let latest = series.find(Number.isFinite) as number;
  const filled = series.map((value) => {
    latest = value || latest;
    return latest;
  });
  const predictor = fit(`AR(${lags})`, filled);
  return { predictor, latest, binMs, ahead, seenUntil, expiresAt: now + BINS_BETWEEN_FITS * binMs, forecast: null };
}

function forecastAt(fitted: Fitted, past: ByCreation, now: number): number | null {
  const { predictor, binMs, ahead } = fitted;
  for (; fitted.seenUntil + ahead * binMs <= now; fitted.seenUntil += binMs) {
    fitted.latest = medianIn(past, fitted.seenUntil, binMs) || fitted.latest;
    predictor.step(fitted.latest);
    fitted.forecast = null;
  }
  fitted.forecast ??= predictor.predict(ahead).at(-1)?.value ?? null;
  return fitted.forecast;
}
