import { type PathLookup, pathLookup } from '../../logs/path-rules.js';
import { type Knowledge, mainNameOf } from '../../offline/knowledge.js';
import type { PathKey, SiteRules } from './site.js';

const lookups = new WeakMap<Knowledge, { site: SiteRules; lookUp: PathLookup<PathKey> }>();

/** The limits and link facts that a site gives a path, whose ends may each go by several names. */
export function pathValues(
  site: SiteRules | undefined,
  knowledge: Knowledge,
  source: readonly string[],
  destination: readonly string[],
): Partial<Record<PathKey, number>> {
  if (!site || site.paths.length === 0) return {};
  const known = lookups.get(knowledge);
  if (known?.site === site) return known.lookUp(source, destination);
  // The file's own names count at once, without waiting for an analysis.
  const configured = new Map(
    Object.entries(site.aliases).flatMap(([main, others]) => others.map((name) => [name.toLowerCase(), main])),
  );
  const lookUp = pathLookup(site.paths, (name) => mainNameOf(knowledge, configured.get(name.toLowerCase()) ?? name));
  lookups.set(knowledge, { site, lookUp });
  return lookUp(source, destination);
}

/** Options, with defaults in the place of those that were not given. */
export function withDefaults<Options extends object>(options: Options, defaults: NoInfer<Partial<Options>>): Options {
  const filled = { ...options };
  for (const key in defaults) filled[key] ??= defaults[key] as Options[typeof key];
  return filled;
}
