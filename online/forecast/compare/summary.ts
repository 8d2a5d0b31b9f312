import { groupBy, meanOf } from '../../../offline/statistics.js';
import { type LeadErrors, quantileOfSorted } from '../evaluate/lead-tally.js';
import type { CaseResult } from './run-case.js';

/** Means over cases, each of which counts once. */
export interface LeadSummary {
  lead: number;
  meanSquared: number;
  meanAbsolute: number;
  coverage: number;
  /** Of the cases' mean squared errors. */
  quartiles: [number, number, number];
}

export interface ModelSummary {
  model: string;
  /** How many were scored. */
  cases: number;
  refused: number;
  /** The first reason for a refusal. */
  refusal: string | null;
  /** The intervals in which no model did better. */
  wins: number;
  /** Over all cases and leads. */
  meanSquared: number | null;
  leads: LeadSummary[];
}

/**
 * Best first. Errors differ more between intervals than between models, so an interval counts only if every model was
 * scored on it, leaving aside those that were never scored.
 */
export function summarize(results: readonly CaseResult[]): ModelSummary[] {
  const ordered = results.toSorted((a, b) => a.interval - b.interval || a.model.localeCompare(b.model, 'en'));
  const scored = ordered.filter(({ refusal }) => refusal === null);
  const runners = new Set(scored.map(({ model }) => model)).size;
  const contests = [...groupBy(scored, ({ interval }) => interval).values()].filter((all) => all.length === runners);
  const winners = contests.flatMap((contest) => {
    const least = Math.min(...contest.map(errorOf));
    return contest.filter((result) => errorOf(result) === least);
  });
  const counted = groupBy(contests.flat(), ({ model }) => model);

  const summaries = [...groupBy(ordered, ({ model }) => model)].map(([model, all]) => {
    const cases = counted.get(model) ?? [];
    const refused = all.filter(({ refusal }) => refusal !== null);
    const byLead = groupBy(
      cases.flatMap(({ leads }) => leads),
      ({ lead }) => lead,
    );
    return {
      model,
      cases: cases.length,
      refused: refused.length,
      refusal: refused[0]?.refusal ?? null,
      wins: winners.filter((winner) => winner.model === model).length,
      meanSquared: cases.length > 0 ? meanOf(cases, errorOf) : null,
      leads: [...byLead].sort(([a], [b]) => a - b).map(([lead, errors]) => summarizeLead(lead, errors)),
    };
  });
  return summaries.sort((a, b) => (a.meanSquared ?? Number.MAX_VALUE) - (b.meanSquared ?? Number.MAX_VALUE));
}

const errorOf = ({ leads }: CaseResult): number => meanOf(leads, ({ meanSquared }) => meanSquared);

function summarizeLead(lead: number, errors: LeadErrors[]): LeadSummary {
  const sorted = Float64Array.from(errors, ({ meanSquared }) => meanSquared).sort();
  return {
    lead,
    meanSquared: meanOf(errors, ({ meanSquared }) => meanSquared),
    meanAbsolute: meanOf(errors, ({ meanAbsolute }) => meanAbsolute),
    coverage: meanOf(errors, ({ coverage }) => coverage),
    quartiles: [quantileOfSorted(sorted, 0.25), quantileOfSorted(sorted, 0.5), quantileOfSorted(sorted, 0.75)],
  };
}
