import type { Knowledge } from '../../../offline/knowledge.js';
import { type Ends, linkKey } from '../../../online/network/network.js';
import { now } from '../../copy/clock.js';
import { Routes } from '../../copy/plan/routes.js';
import type { Route } from '../../copy/route.js';
import type { Places } from '../../network/places.js';
import type { LinkTools } from './link-tools.js';

// Nothing that is asked here is worth a long wait: it is asked again later, or done without.
const BRIEFLY = { retries: 1, stallSeconds: 10 };
const SECONDS_LEFT_ALONE = 3;

type End = 'from' | 'to';

/** Looks at and removes files outside any copy, with the tool and credentials of a link. */
export class Access {
  private readonly opened = new Map<string, { routes: Routes; route: Promise<Route>; failedAt?: number }>();
  private isClosed = false;

  constructor(
    private readonly tools: LinkTools,
    private readonly places: Places,
    private readonly knowledge: Knowledge,
    /** Whether a server may take long over an answer, as it does over a checksum. */
    private readonly isPatient = false,
  ) {}

  /** Each end has a route of its own, so that giving up on one does not cut off the other. */
  async to(link: Ends, end: End): Promise<Route> {
    if (this.isClosed) throw new Error('interrupted');
    const key = `${linkKey(link)}\n${end}`;
    const known = this.opened.get(key);
    if (known && now() - (known.failedAt ?? Infinity) < SECONDS_LEFT_ALONE) return known.route;

    const settings = this.tools.settingsOn(link);
    const stallSeconds = Math.min(settings.stallSeconds, this.isPatient ? Infinity : BRIEFLY.stallSeconds);
    const routes = new Routes({ ...settings, ...BRIEFLY, stallSeconds }, this.knowledge);
    const route = routes.between(this.places.folderOf(link.from), this.places.folderOf(link.to));
    const fail = (): void => void this.opened.set(key, { routes, route, failedAt: now() });
    route.then(({ patience }) => patience.signal.addEventListener('abort', fail), fail);
    this.opened.set(key, { routes, route });
    return route;
  }

  /** Ends whatever is under way. */
  async close(): Promise<void> {
    this.isClosed = true;
    const closing = [...this.opened.values()].map(async ({ routes, route }) => {
      await route.catch(() => {});
      routes.stop('interrupted');
      await routes.close();
    });
    await Promise.all(closing);
  }
}
