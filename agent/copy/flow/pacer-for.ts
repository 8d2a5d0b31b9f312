import { TimedPacer } from '../cap/timed-pacer.js';
import type { FileJob } from '../file-job.js';
import type { Route } from '../route.js';
import { ServicePacer } from '../service/service-pacer.js';
import { ContinuousPacer } from './continuous-pacer.js';
import type { Pacer } from './pacer.js';
import { ProcessPacer } from './process-pacer.js';

const SPAWN_SECONDS = 0.05;

export function pacerFor({ service, driver, cap }: Route, files: readonly FileJob[], rttSeconds: number): Pacer {
  const { continuous, restartRoundTrips } = driver.capabilities;
  if (service) return new ServicePacer(files.filter(({ ticket }) => ticket).length);
  if (continuous) return new ContinuousPacer(rttSeconds);
  const startSeconds = SPAWN_SECONDS + restartRoundTrips * rttSeconds;
  return cap ? new TimedPacer(startSeconds, cap) : new ProcessPacer(startSeconds, rttSeconds);
}
