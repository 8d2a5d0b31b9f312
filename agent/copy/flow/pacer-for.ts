import { TimedPacer } from '../cap/timed-pacer.js';
import type { Route } from '../route.js';
import { ServicePacer } from '../service/service-pacer.js';
import { ContinuousPacer } from './continuous-pacer.js';
import type { Pacer } from './pacer.js';
import type { FlowPlan } from './plan-flows.js';
import { ProcessPacer } from './process-pacer.js';

const SPAWN_SECONDS = 0.05;

export function pacerFor({ service, driver, cap }: Route, { files, query, rttSeconds }: FlowPlan): Pacer {
  const { continuous, restartRoundTrips } = driver.capabilities;
  if (service) return new ServicePacer(files.filter(({ ticket }) => ticket).length);
  if (continuous) return new ContinuousPacer(rttSeconds);
  const startSeconds = SPAWN_SECONDS + restartRoundTrips * rttSeconds;
  const pinsPp = query.pinned?.pp !== undefined;
  return cap ? new TimedPacer(startSeconds, cap, pinsPp) : new ProcessPacer(startSeconds, rttSeconds, pinsPp);
}
