import type { Setting } from '../logs/record.js';
import type { Knowledge } from '../offline/knowledge.js';
import { type Basis, consult } from './evidence.js';
import { explainHeuristic, explainHistory, explainLabels } from './explain.js';
import type { TransferQuery } from './query.js';

export interface Recommendation extends Setting {
  /** The median to expect, and a 95% band. Null where nothing supports a figure. */
  throughputMbps: number | null;
  lowMbps: number | null;
  highMbps: number | null;
  basis: Basis;
  /** What the answer rests on, for a person. */
  reason: string;
}

const NO_FIGURES = { throughputMbps: null, lowMbps: null, highMbps: null };

/** The setting for a transfer whose load is not yet known, and what to expect of it. */
export function recommend(knowledge: Knowledge, query: TransferQuery): Recommendation {
  const evidence = consult(knowledge, query);
  const { basis, heuristic, history } = evidence;
  const labels = explainLabels(evidence, query);
  if (!history) return { ...heuristic, ...NO_FIGURES, basis, reason: explainHeuristic(evidence, query) + labels };

  const setting = history.overall.optimum;
  const { mbps, lowMbps, highMbps, supported } = history.beforeSampling(setting);
  const figures = supported ? { throughputMbps: mbps, lowMbps, highMbps } : NO_FIGURES;
  return { ...setting, ...figures, basis, reason: explainHistory(evidence, history, supported) + labels };
}
