import type { Setting } from '../logs/record.js';
import type { Knowledge } from '../offline/knowledge.js';
import { type Basis, consult } from './evidence.js';
import { explainHeuristic, explainHistory, explainLabels } from './explain.js';
import type { TransferQuery } from './query.js';
import { type Clock, judgeAge, type Staleness } from './staleness.js';

export interface Recommendation extends Setting, Staleness {
  /** The median to expect, and a 95% band. Null where nothing supports a figure. */
  throughputMbps: number | null;
  lowMbps: number | null;
  highMbps: number | null;
  basis: Basis;
  /** What the answer rests on, for a person. */
  reason: string;
}

const NO_FIGURES = { throughputMbps: null, lowMbps: null, highMbps: null };

/** The setting for a transfer whose load is not yet known, and what to expect of it. Without a clock, nothing is stale. */
export function recommend(knowledge: Knowledge, query: TransferQuery, clock?: Clock): Recommendation {
  const evidence = consult(knowledge, query);
  const { basis, heuristic, history } = evidence;
  const { warning, ...age } = judgeAge({ analyzedAt: knowledge.analyzedAt, newestAt: history?.newestAt }, clock);
  const notes = explainLabels(evidence, query) + warning;
  if (!history)
    return { ...heuristic, ...NO_FIGURES, basis, reason: explainHeuristic(evidence, query) + notes, ...age };

  const setting = history.overall.optimum;
  const { mbps, lowMbps, highMbps, supported } = history.beforeSampling(setting);
  const figures = supported ? { throughputMbps: mbps, lowMbps, highMbps } : NO_FIGURES;
  return { ...setting, ...figures, basis, reason: explainHistory(evidence, history, supported) + notes, ...age };
}
