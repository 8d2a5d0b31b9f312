import type { Tuner } from '../../../online/tuners/tuner.js';
import type { Overseer } from '../overseer.js';
import type { Reporter } from '../reporter.js';
import type { FlowContext } from './context.js';
import { Flow } from './flow.js';
import { pacerFor } from './pacer-for.js';
import type { FlowPlan } from './plan-flows.js';
import { Siblings } from './siblings.js';

export type TunedPlan = FlowPlan & { tuner: Tuner };
type Shared = Pick<FlowContext, 'route' | 'journal' | 'publisher' | 'stallSeconds'>;

/** The flows of one route, which run side by side. */
export function createFlows(
  plans: readonly TunedPlan[],
  shared: Shared,
  reporter: Reporter,
  overseer?: Overseer,
): Flow[] {
  const isCapped = shared.route.cap !== undefined;
  const flows: Flow[] = plans.map((plan, index) => {
    const { files, tuner, caps, rttSeconds, label, path } = plan;
    const siblings = new Siblings(() => flows, index, caps, isCapped);
    return new Flow(files, tuner, pacerFor(shared.route, plan), siblings, {
      ...shared,
      rttSeconds,
      announce: (setting, reason) => reporter.decided(setting, label + reason),
      // History would take the cap for the most that the setting, or the link, can give.
      record: isCapped ? () => {} : (sample) => reporter.record({ ...path, ...sample }),
      warn: (message) => reporter.warn(message),
      onFileDone: (file) => {
        reporter.fileDone();
        overseer?.onFileDone(file);
      },
    });
  });
  return flows;
}
