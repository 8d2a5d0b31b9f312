import pLimit from 'p-limit';
import { loadAliases } from '../../logs/aliases.js';
import type { Rule } from '../../logs/rules/rule.js';
import type { Path } from '../../logs/store/read.js';
import { type Knowledge, pathKey } from '../../offline/knowledge.js';
import { type Chosen, Estimator } from '../../online/eta/estimator.js';
import type { Networks } from '../../online/eta/models.js';
import type { ModelPick } from '../../online/eta/names.js';
import { presentKnowledge } from '../present-knowledge.js';
import { recentRules } from './recent-rules.js';
import { loadSaved } from './saved.js';
import { stampOfLearnt, stampOfStore } from './stamps.js';

const MOST_HOMES = 4;
const MOST_PATHS = 100;

/** A home as it stands. It is kept between calls, and made anew when any of its files changes. */
export interface HomeView {
  knowledge: Knowledge;
  /** With the aliases as they are now, which may be newer than the analysis. */
  named: Knowledge;
  chosen: Chosen;
  /** Of several names for a path, it takes the first that has rules, or else the first. */
  pathAmong(paths: [Path, ...Path[]]): Promise<KnownPath>;
}

export interface KnownPath extends Path {
  rules: Rule[];
  estimator: Estimator;
}

const views = new Map<string, Promise<HomeView>>();
/** Each reading opens a database of its own. */
const oneAtATime = pLimit(1);

/** A server passes its knowledge, which outlives a damaged file. */
export function viewOf(home: string, knowledge?: Knowledge): Promise<HomeView> {
  const store = stampOfStore(home);
  const key = [home, store, stampOfLearnt(home), knowledge?.analyzedAt].join('\n');
  if (!views.has(key)) for (const old of views.keys()) if (old.startsWith(`${home}\n`)) views.delete(old);
  return kept(views, MOST_HOMES, key, () => openView(home, store, knowledge));
}

async function openView(home: string, store: string, given?: Knowledge): Promise<HomeView> {
  const knowledge = given ?? (await presentKnowledge(home));
  const aliases = Object.fromEntries(await loadAliases(home));
  const chosen = {
    picks: (await loadSaved<ModelPick[]>(home, 'picks')) ?? [],
    networks: (await loadSaved<Networks>(home, 'networks')) ?? {},
  };
  const known = new Map<string, Promise<KnownPath>>();
  const openPath = async (paths: [Path, ...Path[]]): Promise<KnownPath> => {
    const all = store ? await oneAtATime(() => recentRules(home, paths, [store, aliases])) : [];
    const rulesOf = (path: Path) => all.filter(({ request }) => pathKey(request) === pathKey(path));
    const path = paths.find((each) => rulesOf(each).length > 0) ?? paths[0];
    const rules = rulesOf(path);
    return { ...path, rules, estimator: new Estimator(knowledge, rules, chosen) };
  };
  return {
    knowledge,
    named: { ...knowledge, aliases: { ...knowledge.aliases, ...aliases } },
    chosen,
    pathAmong: (paths) => kept(known, MOST_PATHS, paths.map(pathKey).join('\n'), () => openPath(paths)),
  };
}

/** Keeps the values that were last used, but no failure. */
function kept<Value>(
  values: Map<string, Promise<Value>>,
  most: number,
  key: string,
  make: () => Promise<Value>,
): Promise<Value> {
  const value =
    values.get(key) ??
    make().catch((error) => {
      values.delete(key);
      throw error;
    });
  values.delete(key);
  values.set(key, value);
  if (values.size > most) values.delete(values.keys().next().value as string);
  return value;
}
