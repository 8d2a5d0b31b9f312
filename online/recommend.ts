import type { Setting } from '../logs/record.js';
import type { Knowledge } from '../offline/knowledge.js';
import { type Basis, consult, recommendedBy } from './evidence.js';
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

/** The setting for a transfer whose load is not yet measured, and what to expect of it. Without a clock, nothing is stale. */
export function recommend(
  knowledge: Knowledge,
  query: TransferQuery,
  clock?: Clock,
  evidence = consult(knowledge, query),
): Recommendation {
  const { basis, heuristic, history } = evidence;
  const age = judgeAge({ analyzedAt: knowledge.analyzedAt, newestAt: history?.newestAt }, clock);
  const setting = history ? recommendedBy(history) : heuristic;
  const expected = history?.beforeSampling(setting);
  const figures = expected?.supported ? expected : null;
  const reason = history ? explainHistory(evidence, history, figures !== null) : explainHeuristic(evidence, query);
  // Spelled out, since spreading objects took a tenth of a server's time.
  return {
    cc: setting.cc,
    p: setting.p,
    pp: setting.pp,
    throughputMbps: figures?.mbps ?? null,
    lowMbps: figures?.lowMbps ?? null,
    highMbps: figures?.highMbps ?? null,
    basis,
    reason: reason + explainLabels(evidence, query) + age.warning,
    stale: age.stale,
    analyzedAt: age.analyzedAt,
    newestRecordAt: age.newestRecordAt,
  };
}
