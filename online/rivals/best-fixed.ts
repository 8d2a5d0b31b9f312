import type { Setting, TransferRecord } from '../../logs/record.js';
import { pathKey } from '../../offline/knowledge.js';
import { groupBy, meanOf, minBy } from '../../offline/statistics.js';
import { settingKey } from '../../offline/surface/grid.js';
import { withinLimits } from '../limits.js';
import { type Dataset, datasetsOf, nearestCell } from '../replay/datasets.js';
import { fixedSetting } from '../tuners/fixed.js';
import type { TunerFactory } from '../tuners/policy.js';

/** The one setting with the best mean share of each dataset's best: on the path itself, if the logs have it. */
export function bestFixed(training: TransferRecord[]): TunerFactory {
  const datasets = datasetsOf(training);
  const byPath = groupBy(datasets, ({ query }) => pathKey(query));
  const chosen = new Map<Dataset[], Setting | undefined>();
  return (query, { limits, heuristic }) => {
    const known = byPath.get(pathKey(query)) ?? datasets;
    if (!chosen.has(known)) chosen.set(known, bestOver(known));
    return fixedSetting(withinLimits(chosen.get(known) ?? heuristic, limits), 'The best single setting in the logs.');
  };
}

function bestOver(datasets: Dataset[]): Setting | undefined {
  const tried = new Map(datasets.flatMap(({ cells }) => cells.map(({ setting }) => [settingKey(setting), setting])));
  return minBy(
    tried.values(),
    (setting) => -meanOf(datasets, ({ cells, bestMbps }) => nearestCell(cells, setting).meanMbps / bestMbps),
  );
}
