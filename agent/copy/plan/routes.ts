import { emptyKnowledge } from '../../../offline/knowledge.js';
import { createDriver, toolFor } from '../../drivers/registry.js';
import { TransferError } from '../../drivers/transfer-error.js';
import { originOf } from '../../location.js';
import { settingsOnPath } from '../../site/settings-on-path.js';
import type { RateCap } from '../cap/rate-cap.js';
import { Patience } from '../patience.js';
import { Route } from '../route.js';
import type { Settings } from '../settings.js';

/** The routes of one copy, each opened when a pair of URLs first needs it. */
export class Routes {
  private readonly byOrigins = new Map<string, Route>();
  private stopped: TransferError | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly knowledge = emptyKnowledge(),
    private readonly cap?: RateCap,
  ) {}

  get all(): Route[] {
    return [...this.byOrigins.values()];
  }

  async between(sourceUrl: string, destinationUrl: string): Promise<Route> {
    const [source, destination] = [originOf(sourceUrl), originOf(destinationUrl)];
    const key = `${source} ${destination}`;
    const known = this.byOrigins.get(key);
    if (known) return known;

    const settings = settingsOnPath(this.settings, this.knowledge, source, destination);
    const { toolFlags, stallSeconds, retries, caps, ftsEndpoint, verify, home, onWarning } = settings;
    const tool = toolFor(sourceUrl, destinationUrl, this.settings.tool);
    const driver = await createDriver(tool, {
      source: sourceUrl,
      destination: destinationUrl,
      toolFlags,
      stallSeconds,
      maxConnections: Math.min(caps.cc * caps.p, caps.streams),
      maxFiles: caps.cc,
      allowance: this.settings.dryRun ? undefined : this.cap,
      serviceUrl: ftsEndpoint,
      byChecksum: verify === 'checksum',
      home,
      warn: onWarning,
    });
    const route = new Route(tool, driver, source, destination, new Patience(retries), this.cap);
    route.patience.signal.addEventListener('abort', () => void driver.close());
    if (this.stopped) route.patience.stop(this.stopped);
    this.byOrigins.set(key, route);
    return route;
  }

  /** Ends all work, and gives each unfinished file this reason. */
  stop(reason: string): void {
    this.stopped ??= new TransferError('fatal', reason);
    for (const route of this.all) route.patience.stop(this.stopped);
  }

  async close(): Promise<void> {
    await Promise.all(this.all.map((route) => route.driver.close()));
  }
}
