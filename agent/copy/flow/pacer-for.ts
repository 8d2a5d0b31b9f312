import type { FileJob } from '../file-job.js';
import type { Route } from '../route.js';
import { ServicePacer } from '../service/service-pacer.js';
import { ContinuousPacer } from './continuous-pacer.js';
import type { Pacer } from './pacer.js';
import { ProcessPacer } from './process-pacer.js';

export function pacerFor({ service, driver }: Route, files: readonly FileJob[], rttSeconds: number): Pacer {
  const { continuous, restartRoundTrips } = driver.capabilities;
  if (service) return new ServicePacer(files.filter(({ ticket }) => ticket).length);
  return continuous ? new ContinuousPacer(rttSeconds) : new ProcessPacer(restartRoundTrips, rttSeconds);
}
