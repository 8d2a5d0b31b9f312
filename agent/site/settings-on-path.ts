import type { Knowledge } from '../../offline/knowledge.js';
import { resolveSettings, type Settings } from '../copy/settings.js';
import { endpointNames } from '../path-query.js';
import { pathValues, withDefaults } from './path-values.js';

/** A copy's settings between two origins, with the site's limits and link facts where no flag gave them. */
export function settingsOnPath(
  settings: Settings,
  knowledge: Knowledge,
  source: string,
  destination: string,
): Settings {
  if (!settings.site) return settings;
  const values = pathValues(settings.site, knowledge, endpointNames(`${source}/`), endpointNames(`${destination}/`));
  // A pin is a flag too, and so outranks the file.
  const { cc = 1, p = 1 } = settings;
  values.maxCc &&= Math.max(values.maxCc, cc);
  values.maxP &&= Math.max(values.maxP, p);
  values.maxStreams &&= Math.max(values.maxStreams, cc * p);
  return resolveSettings(withDefaults(settings, values));
}
