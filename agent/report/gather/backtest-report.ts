import { readRules } from '../../../logs/store/read-rules.js';
import { replay } from '../../../online/eta/backtest/replay.js';
import { samplePoints } from '../../../online/eta/backtest/sample.js';
import { summarize } from '../../../online/eta/backtest/summary.js';
import type { SavedBacktest } from '../../eta/choose-models.js';
import { loadSaved } from '../../eta/saved.js';
import type { BacktestReport } from '../model.js';

const QUICK_RULES = 1000;
const FEWEST_PREDICTIONS = 10;

/** The saved backtest, or a quick one of the newest rules if that is older than the analysis, missing or damaged. */
export async function reportBacktest(home: string, analysedAt = 0): Promise<BacktestReport | null> {
  const saved = await loadSaved<SavedBacktest>(home, 'backtest').catch(() => null);
  const { rules, beforeStart, underWay, points } =
    saved && saved.madeAt >= analysedAt ? saved : await quickBacktest(home);
  return points.length < FEWEST_PREDICTIONS ? null : { id: 'eta', rules, beforeStart, underWay, points };
}

async function quickBacktest(home: string) {
  const trials = await replay((await readRules(home, QUICK_RULES)).slice(-QUICK_RULES));
  return { ...summarize(trials), points: samplePoints(trials) };
}
