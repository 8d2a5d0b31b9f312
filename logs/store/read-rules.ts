import { RuleCollector } from '../rules/collector.js';
import type { Rule } from '../rules/rule.js';
import { openStore, type Path } from './read.js';

/** The stored rules of some paths, or of all, as they ended: at most `mostPerLane` for each tool on each path. */
export async function readRules(home: string, mostPerLane?: number, paths?: Path[]): Promise<Rule[]> {
  const collector = new RuleCollector(mostPerLane);
  const store = await openStore(home);
  try {
    for await (const lines of store.linesOfJobs(paths)) collector.addLines(lines);
    for await (const records of paths ? store.ofPaths(paths) : store.all().chunks) collector.addRecords(records);
  } finally {
    await store.close();
  }
  return collector.rules();
}
