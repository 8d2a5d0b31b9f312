import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeFileAtomically } from '../../logs/atomic-file.js';
import type { Rule } from '../../logs/rules/rule.js';
import { checksumOfData } from '../../logs/store/checksum.js';
import { parseJson } from '../../logs/store/parse-json.js';
import type { Path } from '../../logs/store/read.js';
import { pathKey } from '../../offline/knowledge.js';
import { RECENT_RULES } from '../../online/eta/model.js';

/** Raise it when the shape of a rule changes, or how rules are made. */
const VERSION = 1;

/**
 * The newest rules of some paths, as they ended. They are kept in a file under a stamp of the store and its aliases,
 * so that a command need not load DuckDB while nothing is new.
 */
export async function recentRules(home: string, paths: Path[], stamp: unknown): Promise<Rule[]> {
  const file = join(home, 'eta', 'recent', `${checksumOfData(paths.map(pathKey))}.json`);
  const kept = Object(parseJson(await readFile(file, 'utf8').catch(() => '')));
  if (kept.version === VERSION && kept.checksum === checksumOfData([stamp, kept.rules])) return kept.rules;

  const rules = await (await import('../../logs/store/read-rules.js')).readRules(home, RECENT_RULES, paths);
  if (rules.length > 0) {
    const text = JSON.stringify({ version: VERSION, checksum: checksumOfData([stamp, rules]), rules });
    // It only saves time, and the home may be another user's.
    await writeFileAtomically(file, text).catch(() => {});
  }
  return rules;
}
