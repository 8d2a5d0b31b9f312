import type { Route } from '../../copy/route.js';
import type { Context } from './context.js';
import type { Parcel } from './parcel.js';

export interface Replica {
  site: string;
  route: Route;
  url: string;
}

/** The first of a file's sources, other than the destination, that answers and has it at the right size. */
export async function soundReplica({ name, bytes, sources }: Parcel, context: Context): Promise<Replica | null> {
  const { tools, access, places } = context;
  for (const site of sources) {
    const link = tools.network.links.find(({ from }) => from === site);
    if (!link) continue;
    try {
      const route = await access.to(link, 'from');
      const url = places.urlOf(site, name);
      const { kind, size } = await route.statSource(url);
      if (kind === 'file' && (size ?? bytes) === bytes) return { site, route, url };
    } catch {
      // The next one may have it.
    }
  }
  return null;
}
